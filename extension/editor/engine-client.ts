import { Worker } from 'node:worker_threads';
import {
  CancellationTokenSource,
  createMessageConnection,
  PortMessageReader,
  PortMessageWriter,
  ResponseError,
  type MessageConnection,
} from 'vscode-jsonrpc/node';
import { messageOf, SpelterError } from '../model/errors';
import {
  PROGRESS,
  USER_ERROR,
  type CallOptions,
  type Envelope,
  type Method,
  type Params,
  type Result,
} from './engine-protocol';

/** The extension host gives an extension five seconds to deactivate. */
const GRACE_MS = 3000;

interface Thread {
  worker: Worker;
  connection: MessageConnection;
  /** What it died of. */
  failure?: Error;
}

/** The engine as the extension host sees it. Its thread starts with the first call, and again after a crash. */
export class EngineClient {
  private thread?: Thread;
  private disposed = false;
  private lastCall = 0;
  private readonly calls = new Map<number, CallOptions>();

  constructor(private readonly script: string) {}

  async call<M extends Method>(method: M, params: Params<M>, options: CallOptions = {}): Promise<Result<M>> {
    if (this.disposed) throw new SpelterError('Spelter is shutting down.');
    options.signal?.throwIfAborted();
    const thread = (this.thread ??= this.start());
    const envelope: Envelope<M> = { call: ++this.lastCall, params };
    const cancellation = new CancellationTokenSource();
    const cancel = () => cancellation.cancel();
    options.signal?.addEventListener('abort', cancel);
    this.calls.set(envelope.call, options);
    try {
      return await thread.connection.sendRequest<Result<M>>(method, envelope, cancellation.token);
    } catch (error) {
      throw thread.failure ?? revived(error);
    } finally {
      this.calls.delete(envelope.call);
      options.signal?.removeEventListener('abort', cancel);
    }
  }

  /** Ends the JVM and the thread. */
  async dispose(): Promise<void> {
    const thread = this.thread;
    const ended = thread && this.call('dispose', {});
    this.disposed = true;
    if (!thread) return;
    const timer = setTimeout(() => void thread.worker.terminate(), GRACE_MS);
    await ended?.catch(() => undefined);
    clearTimeout(timer);
    await thread.worker.terminate();
  }

  private start(): Thread {
    const worker = new Worker(this.script, { name: 'spelter-engine' });
    const connection = createMessageConnection(new PortMessageReader(worker), new PortMessageWriter(worker));
    const thread: Thread = { worker, connection };
    connection.onNotification(PROGRESS, ({ call, progress }) => this.calls.get(call)?.onProgress?.(progress));
    worker.on('error', (error) => (thread.failure = error));
    worker.on('exit', () => {
      this.thread = undefined;
      // This rejects the calls in flight, so that none waits for ever.
      connection.dispose();
    });
    connection.listen();
    return thread;
  }
}

function revived(error: unknown): Error {
  if (!(error instanceof ResponseError)) return error instanceof Error ? error : new Error(messageOf(error));
  if (error.code === USER_ERROR) return new SpelterError(error.message);
  const fault = new Error(error.message);
  if (typeof error.data === 'string') fault.stack = error.data;
  return fault;
}
