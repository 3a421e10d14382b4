import type { ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { remove } from '../archive/sharing';
import { duration } from '../model/wording';
import { endTool, startTool } from '../project/importers/tool-process';
import { readIfPresent } from '../store/sealed-file';
import type { Order, TestEvent } from './protocol';
import type { Setup } from './setup';

export interface Performed {
  events: TestEvent[];
  output: string;
  /** When the JVM started, in milliseconds since 1970. */
  startedAt: number;
  ms: number;
  /** Why it did not get to the end. It follows the name of a test. */
  mishap?: string;
}

export interface Limits {
  timeoutMs: number;
  signal?: AbortSignal;
}

/** Of the output, this much is kept from the start, and as much from the end. */
const KEPT_BYTES = 32 << 10;
const FLOOD_MB = 256;
/** A process that has left the JVM's group may hold its output open for ever. */
const LAST_OUTPUT_MS = 500;

/** It starts at once, and takes one order. */
export class TestJvm {
  private readonly startedAt = Date.now();
  private readonly folder = fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-test-'));
  private readonly file = path.join(this.folder, 'events');
  private readonly child: ChildProcess;
  private readonly gone: Promise<void>;
  private head = Buffer.alloc(0);
  private tail = Buffer.alloc(0);
  private printed = 0;
  private mishap?: string;
  private hasExited = false;

  constructor({ launch: { command, args, cwd }, hasPlatform, env }: Setup) {
    const child = startTool([command, ...args, this.file, String(hasPlatform)], cwd, env, 'pipe');
    this.child = child;
    child.stdin?.on('error', () => undefined);
    for (const stream of [child.stdout, child.stderr]) stream?.on('data', (bytes: Buffer) => this.keep(bytes));
    const closed = new Promise((resolve) => child.on('close', resolve));
    this.gone = new Promise<string>((resolve) => {
      child.on('error', ({ message }) => resolve(`could not be started in ${cwd}: ${message}`));
      child.on('exit', (status, signal) => resolve(`ended the JVM, with ${signal ?? `status ${status ?? 0}`}`));
    }).then(async (mishap) => {
      this.end(mishap);
      this.hasExited = true;
      await Promise.race([closed, delay(LAST_OUTPUT_MS, undefined, { ref: false })]);
      for (const stream of child.stdio) stream?.destroy();
    });
  }

  async perform(order: Order, { timeoutMs, signal }: Limits): Promise<Performed> {
    const orderedAt = Date.now();
    const cancel = () => this.end('was cancelled');
    const timer = setTimeout(() => this.end(`was still running after ${duration(timeoutMs)}`), timeoutMs);
    signal?.addEventListener('abort', cancel);
    try {
      signal?.throwIfAborted();
      this.child.stdin?.write(`${JSON.stringify(order)}\n`);
      await this.gone;
      signal?.throwIfAborted();
      // The last line is empty, or was cut short.
      const lines = (readIfPresent(this.file)?.toString() ?? '').split('\n').slice(0, -1);
      const events = lines.map((line) => JSON.parse(line) as TestEvent);
      const mishap = events.some(({ kind }) => kind === 'ended') ? undefined : this.mishap;
      return { events, output: this.output(), startedAt: this.startedAt, ms: Date.now() - orderedAt, mishap };
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', cancel);
      await this.close();
    }
  }

  async close(): Promise<void> {
    this.end('was not needed');
    await this.gone;
    remove(this.folder, { recursive: true });
  }

  /** With all that it has started. */
  private end(mishap: string): void {
    this.mishap ??= mishap;
    if (!this.hasExited) endTool(this.child, 'SIGKILL');
  }

  private keep(bytes: Buffer): void {
    const room = KEPT_BYTES - this.head.length;
    if (room > 0) this.head = Buffer.concat([this.head, bytes.subarray(0, room)]);
    this.tail = Buffer.concat([this.tail, bytes.subarray(room)]).subarray(-KEPT_BYTES);
    this.printed += bytes.length;
    if (this.printed > FLOOD_MB << 20) this.end(`printed more than ${FLOOD_MB} MB`);
  }

  private output(): string {
    const gap = Buffer.from(this.printed > 2 * KEPT_BYTES ? '\n…\n' : '');
    return stripVTControlCharacters(Buffer.concat([this.head, gap, this.tail]).toString());
  }
}
