import fs from 'node:fs';
import path from 'node:path';
import {
  createMessageConnection,
  ErrorCodes,
  ResponseError,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-jsonrpc/node';
import * as z from 'zod';
import { messageOf, SpelterError } from '../../model/errors';
import { decodeText } from '../decode-text';
import { filesIn } from '../folders';
import { portablePath } from '../paths';
import type { ImportRequest } from './importer';
import { endTool, startTool, toolFailed } from './tool-process';

export interface BuildServer {
  name: string;
  ask: <T>(method: string, params: object, reply: z.ZodType<T>) => Promise<T>;
  /** Gives nothing if the server doesn't know the request, or has not answered in `ms`. Any other failure is one. */
  askIfSupported: <T>(method: string, params: object, reply: z.ZodType<T>, ms: number) => Promise<T | undefined>;
  tell: (method: string) => Promise<void>;
}

const connectionFile = z.object({ name: z.string(), argv: z.array(z.string()).min(1) });
const ERROR_MESSAGE = 1;
const FAREWELL_MS = 2000;

/** Starts the server that `.bsp` names, lets `talk` use it, and ends it. */
export async function withBuildServer<T>(
  request: ImportRequest,
  talk: (server: BuildServer) => Promise<T>,
): Promise<T> {
  const { name, argv } = readConnectionFile(request.root);
  const child = startTool(argv, request.root, request.env, 'pipe');
  const said: string[] = [];
  let cancel = () => undefined as unknown;
  const ended = new Promise<never>((_, reject) => {
    cancel = () => reject(new Error('Cancelled'));
    child.on('error', reject).on('close', () => reject(new Error('The server ended before it had answered.')));
  });
  ended.catch(() => undefined);
  request.signal?.addEventListener('abort', cancel);
  if (!child.stdin || !child.stdout || !child.stderr) return ended;
  child.stdin.on('error', () => undefined);
  child.stderr.on('data', (chunk: Buffer) => said.push(...chunk.toString().split(/\r?\n/)));

  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const onMessage = ({ type, message = '' }: { type?: number; message?: string }) => {
    if (type === ERROR_MESSAGE) said.push(message);
    else if (message !== '') request.onProgress(message);
  };
  for (const method of ['build/logMessage', 'build/showMessage', 'build/taskStart'])
    connection.onNotification(method, onMessage);
  connection.listen();
  const server: BuildServer = {
    name,
    ask: async (method, params, reply) => {
      request.onProgress(`waiting for ${method}`);
      return reply.parse(await Promise.race([connection.sendRequest(method, params), ended]));
    },
    askIfSupported: async (method, params, reply, ms) => {
      const answer = server.ask(method, params, reply.nullish()).catch((error: unknown) => {
        if (isRefusal(error)) return undefined;
        throw error;
      });
      return (await within(ms, answer)) ?? undefined;
    },
    tell: (method) => connection.sendNotification(method, {}),
  };
  try {
    const result = await talk(server);
    const farewell = server.ask('build/shutdown', {}, z.unknown()).then(() => server.tell('build/exit'));
    await within(
      FAREWELL_MS,
      farewell.then(() => ended),
    ).catch(() => undefined);
    return result;
  } catch (error) {
    request.signal?.throwIfAborted();
    throw toolFailed(name, [], [...said, error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error)]);
  } finally {
    request.signal?.removeEventListener('abort', cancel);
    connection.dispose();
    endTool(child);
  }
}

/** A server built on lsp4j answers a request that it has left unwritten with that exception, as an internal error. */
function isRefusal(error: unknown): boolean {
  if (!(error instanceof ResponseError)) return false;
  const unwritten = /UnsupportedOperationException|NotImplementedError/;
  return error.code === ErrorCodes.MethodNotFound || unwritten.test(`${error.message} ${String(error.data)}`);
}

/** Gives nothing if the work takes longer. */
function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), ms);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** sbt has an importer of its own, so whoever asks for the build server more likely means another. */
function readConnectionFile(root: string): z.infer<typeof connectionFile> {
  const files = filesIn(path.join(root, '.bsp'), /\.json$/);
  const file = files.find((found) => path.basename(found) !== 'sbt.json') ?? files[0] ?? '';
  try {
    return connectionFile.parse(JSON.parse(decodeText(fs.readFileSync(file))));
  } catch {
    throw new SpelterError(
      `${portablePath(root, file)} does not name a build server. Have your build tool write it again.`,
    );
  }
}
