import type { Common, Reply } from '../../extension/editor/pages/protocol';

/** A page may acquire this only once. */
export const vscode = acquireVsCodeApi();

/** A page's end of the talk with the extension. */
export interface Channel<Question extends { type: keyof Answers }, Answers, Request, Notice> {
  ask: <Q extends Question>(question: Q) => Promise<Answers[Q['type']]>;
  send: (request: Request) => void;
  /** Gives the function that stops listening. */
  listen: (listener: (notice: Notice) => void) => () => void;
}

export function openChannel<
  Question extends { type: keyof Answers },
  Answers,
  Request,
  Notice extends { kind: string },
>(): Channel<Question, Answers, Request, Notice> {
  const send = (message: Request | Common<Question>) => vscode.postMessage(message);
  const waiting = new Map<string, (reply: Reply) => void>();
  const listeners = new Set<(notice: Notice) => void>();
  const isReply = (message: Notice | Reply): message is Reply => ['answer', 'failure'].includes(message.kind);
  window.addEventListener('message', ({ origin, data }: MessageEvent<Notice | Reply>) => {
    if (origin !== window.origin) return;
    if (isReply(data)) waiting.get(data.id)?.(data);
    else for (const listener of listeners) listener(data);
  });
  return {
    send,
    ask: (question) =>
      new Promise((resolve, reject) => {
        // Not a count, which a page that is loaded again would repeat while earlier answers are on their way.
        const id = crypto.randomUUID();
        waiting.set(id, (reply) => {
          waiting.delete(id);
          if (reply.kind === 'answer') resolve(reply.answer as never);
          else reject(new Error(reply.message));
        });
        send({ kind: 'ask', id, question });
      }),
    listen(listener) {
      listeners.add(listener);
      send({ kind: 'ready' });
      return () => void listeners.delete(listener);
    },
  };
}
