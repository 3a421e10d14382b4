import type { Notice } from '../../extension/editor/explorer/protocol';
import type { Ask } from '../../extension/insight/answers';
import type { Selection } from '../../extension/insight/questions';
import type { State } from './state';

/** What the explorer runs in: the editor, or a report, which can neither open a source nor build. */
export interface Host {
  ask: Ask;
  open?: (selection: Selection, line?: number) => void;
  build?: () => void;
  /** Only for the project's own builds. */
  advise?: (action: 'apply' | 'dismiss' | 'restore', id: string) => void;
  exportTrace: (build: number) => void;
  /** The state that the page was in before it was loaded again. */
  saved?: State;
  save?: (state: State) => void;
  /** Gives the function that stops listening. */
  listen?: (listener: (notice: Notice) => void) => () => void;
}
