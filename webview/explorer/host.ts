import type { Notice } from '../../extension/editor/explorer/protocol';
import type { Ask, Selection } from '../../extension/insight/questions';

/** What the explorer runs in: the editor, or a report, which can neither open a source nor build. */
export interface Host {
  ask: Ask;
  open?: (selection: Selection, line?: number) => void;
  build?: () => void;
  /** Gives the function that stops listening. */
  listen?: (listener: (notice: Notice) => void) => () => void;
}
