// The entry of the thread on which the engine runs, so that a build never holds up the extension host.
import path from 'node:path';
import { parentPort } from 'node:worker_threads';
import {
  createMessageConnection,
  PortMessageReader,
  PortMessageWriter,
  ResponseError,
  type CancellationToken,
} from 'vscode-jsonrpc/node';
import { Engine } from '../engine/engine';
import { messageOf, SpelterError } from '../model/errors';
import { INTERNAL_ERROR, PROGRESS, USER_ERROR, type Envelope, type Method } from './engine-protocol';
import { handlersOf } from './engine-handlers';
import { withHeapRestrained } from './heap-growth';

if (!parentPort) throw new Error('engine-thread.js runs only as a worker thread.');

const connection = createMessageConnection(new PortMessageReader(parentPort), new PortMessageWriter(parentPort));
const handlers = handlersOf(new Engine({ workerFolder: path.join(__dirname, 'worker'), isLongLived: true }));

for (const method of Object.keys(handlers) as Method[]) {
  connection.onRequest(method, (envelope: Envelope<Method>, token: CancellationToken) =>
    withHeapRestrained(() => serve(method, envelope, token)),
  );
}
connection.listen();

async function serve<M extends Method>(method: M, { call, params }: Envelope<M>, token: CancellationToken) {
  const controller = new AbortController();
  if (token.isCancellationRequested) controller.abort();
  token.onCancellationRequested(() => controller.abort());
  try {
    return await handlers[method](params, {
      signal: controller.signal,
      onProgress: (progress) => void connection.sendNotification(PROGRESS, { call, progress }),
    });
  } catch (error) {
    if (error instanceof SpelterError) throw new ResponseError(USER_ERROR, error.message);
    throw new ResponseError(INTERNAL_ERROR, messageOf(error), error instanceof Error ? error.stack : undefined);
  }
}
