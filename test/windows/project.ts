// What the checks use, on Windows' Node.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Engine } from '../../extension/engine/engine';

export const { GUEST_SCRATCH: SCRATCH = '', GUEST_INSTALLATION: INSTALLATION = '' } = process.env;

export interface Check {
  /** Whether `npm test` runs it too. */
  isQuick?: true;
  /** What must be fetched for it. */
  needs?: { scala?: string; tools?: string[]; buildTool?: 'maven' | 'gradle' };
  /** `bin` holds the build tool's script, and `repository` is Maven's. */
  run(given: { engine: Engine; bin: string; repository: string }): Promise<void>;
}

export function startSpelter(cwd: string, args: string[], { env = {}, input = '' } = {}) {
  const cli = path.join(INSTALLATION, 'cli.js');
  const child = spawn(process.execPath, [cli, ...args], { cwd, env: { ...process.env, ...env } });
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (printed += text));
  child.stdin.on('error', () => undefined).end(input);
  return { child, printed: () => printed };
}

/** Gives what it printed. */
export async function spelterIn(cwd: string, args: string[], { status = 0, env = {}, input = '' } = {}) {
  const { child, printed } = startSpelter(cwd, args, { env, input });
  const [ended] = await once(child, 'close');
  assert.equal(ended, status, `spelter ${args.join(' ')} ended with ${ended}:\n${printed()}`);
  assert.doesNotMatch(printed(), /without the background server/);
  return printed();
}

export async function until(what: () => string, holds: () => boolean) {
  for (const deadline = Date.now() + 120_000; !holds(); await sleep(50)) assert.ok(Date.now() < deadline, what());
}

export class Project {
  readonly root: string;

  /** An object is written as JSON. */
  constructor(files: Record<string, string | object>, parent = SCRATCH) {
    this.root = path.join(fs.mkdtempSync(path.join(parent, 'p')), 'Jä va');
    for (const [file, content] of Object.entries(files)) this.write(file, content);
  }

  at(file: string) {
    return path.resolve(this.root, file);
  }

  write(file: string, content: string | object) {
    fs.mkdirSync(path.dirname(this.at(file)), { recursive: true });
    fs.writeFileSync(this.at(file), typeof content === 'string' ? content : JSON.stringify(content));
  }

  edit(file: string, before: string, after: string) {
    const text = fs.readFileSync(this.at(file), 'utf8');
    assert.ok(text.includes(before), `${file} does not hold ${before}`);
    this.write(file, text.replace(before, after));
  }

  /** Makes a jar in which `lib.L.N` is this constant. */
  library(jar: string, value: number) {
    const cwd = fs.mkdtempSync(path.join(SCRATCH, 'lib'));
    fs.writeFileSync(path.join(cwd, 'L.java'), `package lib; public class L { public static final int N = ${value}; }`);
    execFileSync('javac', ['-J-XX:TieredStopAtLevel=1', '-d', '.', 'L.java'], { cwd, stdio: 'pipe' });
    execFileSync('jar', ['cf', 'l.jar', 'lib'], { cwd, stdio: 'pipe' });
    fs.mkdirSync(path.dirname(this.at(jar)), { recursive: true });
    fs.copyFileSync(path.join(cwd, 'l.jar'), this.at(jar));
  }

  spelter(args: string[], options?: Parameters<typeof spelterIn>[2]) {
    return spelterIn(this.root, args, options);
  }

  /** Windows refuses this while any program has a file in it open. */
  delete() {
    fs.rmSync(this.root, { recursive: true });
  }
}
