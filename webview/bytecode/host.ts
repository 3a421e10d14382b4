import type { Message, Request } from '../../extension/editor/bytecode/protocol';
import type { Answers, Question } from '../../extension/inspect/questions';
import { vscode } from '../shared/vscode';

let lastId = 0;

export function ask<Q extends Question>(question: Q): Promise<Answers[Q['type']]> {
  const id = ++lastId;
  return new Promise((resolve, reject) => {
    const stop = onMessage((message) => {
      if (!('id' in message) || message.id !== id) return;
      stop();
      if (message.kind === 'answer') resolve(message.answer as Answers[Q['type']]);
      else reject(new Error(message.message));
    });
    send({ kind: 'ask', id, question });
  });
}

export function send(request: Request): void {
  vscode.postMessage(request);
}

export function onMessage(listener: (message: Message) => void): () => void {
  const receive = (event: MessageEvent<Message>) => {
    if (event.origin === window.origin) listener(event.data);
  };
  window.addEventListener('message', receive);
  return () => window.removeEventListener('message', receive);
}
