import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import readline from 'node:readline';

/** How long a tool is kept running without being asked anything. */
export const IDLE_MS = 15 * 60_000;

/**
 * A loopback connection to Spelter's code inside a build tool. That code ends the tool when the connection closes, so
 * a tool that is kept warm never outlives this process, however this process ends.
 */
export class ToolLink {
  private readonly token = randomUUID();
  private readonly server = net.createServer((socket) => this.accept(socket)).unref();
  private readonly sockets = new Set<net.Socket>();
  private tool?: net.Socket;
  private question?: string;
  private onAnswer?: (line: string) => void;
  private idleTimer?: NodeJS.Timeout;

  static async open(): Promise<ToolLink> {
    const link = new ToolLink();
    await once(link.server.listen(0, '127.0.0.1'), 'listening');
    return link;
  }

  get port(): number {
    return (this.server.address() as net.AddressInfo).port;
  }

  /** The port, and the line with which the tool must begin. */
  get address(): string {
    return `${this.port}:${this.token}`;
  }

  get isOpen(): boolean {
    return this.server.listening;
  }

  /** Sends a line, as soon as the tool is there, and gives the line that comes back. */
  ask(line: string): Promise<string> {
    this.question = `${line}\n`;
    this.tool?.write(this.question);
    return new Promise((resolve) => (this.onAnswer = resolve));
  }

  async use<T>(work: () => Promise<T>): Promise<T> {
    clearTimeout(this.idleTimer);
    try {
      return await work();
    } finally {
      this.idleTimer = setTimeout(() => this.close(), IDLE_MS).unref();
    }
  }

  close(): void {
    clearTimeout(this.idleTimer);
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private accept(socket: net.Socket): void {
    this.sockets.add(socket);
    socket.unref().on('close', () => this.sockets.delete(socket));
    const lines = readline.createInterface({ input: socket }).on('error', () => socket.destroy());
    lines.once('line', (first) => {
      if (first !== this.token) socket.destroy();
      else {
        this.tool = socket;
        lines.on('line', (line) => this.onAnswer?.(line));
        if (this.question !== undefined) socket.write(this.question);
      }
    });
  }
}
