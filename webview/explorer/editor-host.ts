import type { Message, Request } from '../../extension/editor/explorer/protocol';
import { vscode } from '../shared/vscode';
import type { Host } from './host';

export function editorHost(): Host {
  const waiting = new Map<number, { resolve: (answer: never) => void; reject: (error: Error) => void }>();
  let lastId = 0;
  onMessage((message) => {
    if (message.kind !== 'answer' && message.kind !== 'failure') return;
    const asked = waiting.get(message.id);
    waiting.delete(message.id);
    if (message.kind === 'answer') asked?.resolve(message.answer as never);
    else asked?.reject(new Error(message.message));
  });
  return {
    ask: (question) =>
      new Promise((resolve, reject) => {
        waiting.set(++lastId, { resolve, reject });
        send({ kind: 'ask', id: lastId, question } as Request);
      }),
    open: (selection, line) => send({ kind: 'open', selection, line }),
    build: () => send({ kind: 'build' }),
    listen: (listener) => {
      send({ kind: 'ready' });
      return onMessage((message) => {
        if (message.kind === 'changed' || message.kind === 'focus') listener(message);
      });
    },
  };
}

function send(request: Request): void {
  vscode.postMessage(request);
}

function onMessage(listener: (message: Message) => void): () => void {
  const receive = (event: MessageEvent<Message>) => {
    if (event.origin === window.origin) listener(event.data);
  };
  window.addEventListener('message', receive);
  return () => window.removeEventListener('message', receive);
}
