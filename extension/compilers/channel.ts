import { randomBytes } from 'node:crypto';
import net from 'node:net';
import readline from 'node:readline';

interface Listeners {
  /** Given the line that tells the worker where to connect to, and the secret to say there first. */
  invite: (line: string) => void;
  onLine: (line: string) => void;
  /** The connection has ended, or could not be made. */
  onEnd: (error?: Error) => void;
}

/**
 * The connection to one worker. Its standard streams would not do: a processor or a macro can write to those, and so can
 * any program that it starts. The port is open on the loopback address only, and only until the worker has connected.
 */
export class Channel {
  private readonly server = net.createServer({ noDelay: true });
  private readonly sockets = new Set<net.Socket>();
  private readonly unsent: string[] = [];
  private worker?: net.Socket;
  private closed = false;
  private onConnected?: () => void;
  /** Never settles for a worker that dies first. */
  readonly connected = new Promise<void>((resolve) => (this.onConnected = resolve));

  constructor({ invite, onLine, onEnd }: Listeners) {
    const secret = randomBytes(16).toString('hex');
    this.server.on('error', onEnd).on('connection', (socket) => {
      this.sockets.add(socket);
      socket.on('error', () => undefined).on('close', () => socket === this.worker && onEnd());
      const lines = readline.createInterface({ input: socket }).on('error', () => undefined);
      lines.on('line', (line) => {
        if (socket === this.worker) onLine(line);
        else if (line === secret && !this.worker) this.accept(socket);
        else socket.destroy();
      });
    });
    this.server.listen(0, '127.0.0.1', () => {
      if (this.closed) this.server.close();
      else invite(`${(this.server.address() as net.AddressInfo).port} ${secret}\n`);
    });
  }

  get wasConnected(): boolean {
    return this.worker !== undefined;
  }

  send(line: string): void {
    if (this.worker) this.worker.write(`${line}\n`);
    else this.unsent.push(line);
  }

  close(): void {
    this.closed = true;
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private accept(worker: net.Socket): void {
    this.worker = worker;
    this.onConnected?.();
    this.server.close();
    for (const socket of this.sockets) if (socket !== worker) socket.destroy();
    for (const line of this.unsent.splice(0)) this.send(line);
  }
}
