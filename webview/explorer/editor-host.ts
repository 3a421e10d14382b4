import type { Notice, Request, Saved } from '../../extension/editor/explorer/protocol';
import type { Answers } from '../../extension/insight/answers';
import type { Question } from '../../extension/insight/questions';
import { openChannel, vscode } from '../shared/channel';
import type { Host } from './host';
import type { State } from './state';

export function editorHost(): Host {
  const { ask, send, listen } = openChannel<Question, Answers, Request, Notice>();
  const { project = '', guest = '' } = document.currentScript?.dataset ?? {};
  return {
    ask,
    listen,
    open: (selection, line) => send({ kind: 'open', selection, line }),
    build: () => send({ kind: 'build' }),
    ...(guest === '' && { advise: (action, id) => send({ kind: 'advice', action, id }) }),
    exportTrace: (build) => send({ kind: 'trace', build }),
    saved: (vscode.getState() as Saved<State> | undefined)?.state,
    save: (state) => void vscode.setState<Saved<State>>({ project, guest, state }),
  };
}
