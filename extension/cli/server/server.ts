import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import type { Call } from '../call';
import type { Engines } from '../engines';
import { runCall } from '../program';
import { addressFor, type Card, ensurePrivateFolder, type Home, type Host } from './address';
import { claim, holds, type StopRequest } from './claim';
import { frame, type FrameKind, frameReader } from './frames';

const DEFAULT_IDLE_SECONDS = 30 * 60;
const CHECK_MS = 5000;

/** Performs the calls of one user's `spelter` commands, on one engine, until it is idle or told to stop. */
export class Server {
  private readonly listener = net.createServer((socket) => this.serve(socket));
  private readonly running = new Map<AbortController, Promise<void>>();
  private readonly stopping = new AbortController();
  private readonly card: Card;
  private lastUsed = performance.now();

  constructor(
    private readonly home: Home,
    private readonly host: Host,
    private readonly engines: Engines,
    build: string,
  ) {
    this.card = { address: addressFor(home.folder, randomBytes(8).toString('hex'), host), pid: process.pid, build };
  }

  /** Gives false if another server got there first. */
  async start(): Promise<boolean> {
    const isFile = this.host.platform !== 'win32';
    if (isFile) ensurePrivateFolder(path.dirname(this.card.address), this.host);
    await once(this.listener.listen(this.card.address), 'listening');
    if (isFile) fs.chmodSync(this.card.address, 0o600);
    if (await claim(this.home, this.card)) return true;
    this.listener.close();
    return false;
  }

  /** Settles once the server has stopped, and its last call has ended. */
  async run(): Promise<void> {
    const idleMs = 1000 * (Number(this.host.env.SPELTER_IDLE_SECONDS) || DEFAULT_IDLE_SECONDS);
    const check = () => {
      const isIdle = this.running.size === 0 && performance.now() - this.lastUsed >= idleMs;
      if (isIdle || !holds(this.home, this.card)) this.stop({ force: false });
    };
    const timer = setInterval(check, Math.min(CHECK_MS, idleMs / 2));
    if (!this.stopping.signal.aborted) await once(this.stopping.signal, 'abort');
    clearInterval(timer);
    await Promise.all(this.running.values());
    await this.engines.dispose();
  }

  stop({ force }: StopRequest): void {
    if (force) for (const call of this.running.keys()) call.abort();
    if (this.stopping.signal.aborted) return;
    if (holds(this.home, this.card)) fs.rmSync(this.home.card, { force: true });
    this.listener.close();
    this.stopping.abort();
  }

  private serve(socket: net.Socket): void {
    const cancel = new AbortController();
    const read = frameReader((kind, payload) => {
      if (kind === 'call') this.accept(socket, JSON.parse(payload.toString()) as Call, cancel);
      else if (kind === 'cancel') cancel.abort();
      else if (kind === 'stop') this.acceptStop(socket, JSON.parse(payload.toString()) as StopRequest);
      else socket.destroy();
    });
    socket.on('data', (chunk) => {
      try {
        read(chunk);
      } catch {
        socket.destroy();
      }
    });
    socket.on('error', () => undefined).on('close', () => cancel.abort());
  }

  private accept(socket: net.Socket, call: Call, cancel: AbortController): void {
    if (this.stopping.signal.aborted) {
      socket.destroy();
      return;
    }
    const send = (kind: FrameKind) => (data: string | Uint8Array) => void socket.write(frame(kind, data));
    send('accepted')('');
    const streams = { out: send('out'), err: send('err') };
    const done = runCall(call, streams, {
      engines: this.engines,
      signal: cancel.signal,
      stopping: this.stopping.signal,
    })
      .then((outcome) => flush(socket, frame('outcome', JSON.stringify(outcome))))
      .finally(() => {
        this.running.delete(cancel);
        this.lastUsed = performance.now();
      });
    this.running.set(cancel, done);
  }

  /** The socket stays open: it closes with the process, which is what `spelter stop` waits for. */
  private acceptStop(socket: net.Socket, request: StopRequest): void {
    this.stop(request);
    const note = 'Waiting for a build to finish. Ctrl-C in its terminal cancels it.\n';
    setTimeout(() => this.running.size > 0 && socket.write(frame('err', note)), 1000).unref();
  }
}

function flush(socket: net.Socket, last: Buffer): Promise<void> {
  return new Promise((resolve) => {
    if (socket.destroyed) resolve();
    else socket.once('close', () => resolve()).end(last, resolve);
  });
}
