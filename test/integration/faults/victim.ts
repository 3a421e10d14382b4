import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, onTestFinished } from 'vitest';
import { Engine, type BuildRequest } from '../../../extension/engine/engine';
import { loadProject } from '../../../extension/project/load';
import { differencesBetween, resultOf, type BuildResult } from '../../support/clean-build';
import { writeFiles, type Files } from '../../support/project-files';

const DIST = path.resolve(import.meta.dirname, '../../../dist');
export const SOAK = import.meta.env.MODE === 'soak';

const MODULES = {
  core: { sources: ['core'], output: 'out/core' },
  app: { sources: ['app'], output: 'out/app.jar', dependsOn: ['core'] },
};

export const BEFORE: Files = {
  'spelter.json': JSON.stringify({ modules: MODULES }),
  'core/Limits.java':
    'package p; public class Limits { public static final int MAX = 1; public static int min() { return 0; } }',
  'core/Sizes.java': 'package p; public class Sizes { public static final int BIG = Limits.MAX * 10; }',
  'core/Old.java': 'package p.old; public class Old { class Inner {} }',
  'core/Still.java': 'package p; public class Still {}',
  'app/Main.java': 'package q; public class Main { Object big = p.Sizes.BIG; Object min = p.Limits.min(); }',
  'app/Other.java': 'package q; public class Other {}',
};

/** An edit with something of everything: three waves, two modules, a source added and one deleted. */
export const AFTER: Files = {
  ...Object.fromEntries(Object.entries(BEFORE).filter(([file]) => file !== 'core/Old.java')),
  'core/Limits.java': BEFORE['core/Limits.java'].replace('MAX = 1', 'MAX = 2').replace('int min', 'long min'),
  'core/Fresh.java': 'package p.fresh; public class Fresh {}',
};

export const engine = new Engine({ workerFolder: path.join(DIST, 'worker') });
afterAll(() => engine.dispose());

const cleanResults = new Map<string, BuildResult>();

/** A project to which things go wrong. It lasts for one test. */
export class Victim {
  readonly scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-faults-')));
  readonly root = path.join(this.scratch, 'project');
  readonly env = { ...process.env, SPELTER_BUILD_CACHE: path.join(this.scratch, 'cache') };
  private files: Files = {};

  constructor(files: Files = BEFORE) {
    onTestFinished(() => fs.rmSync(this.scratch, { recursive: true, force: true }));
    this.write(files);
  }

  static async built(files?: Files) {
    const victim = new Victim(files);
    expect((await victim.build()).diagnostics).toEqual([]);
    return victim;
  }

  at(file: string) {
    return path.join(this.root, file);
  }

  write(files: Files) {
    writeFiles(this.root, this.files, files);
    this.files = files;
  }

  async build(request: Partial<BuildRequest> = {}) {
    const project = await loadProject(this.root, { env: this.env });
    return engine.build({ project, env: this.env, trigger: 'command', ...request });
  }

  /** Starts `spelter build` in a process of its own. */
  spawn(env = {}, nodeOptions: string[] = []) {
    const args = [...nodeOptions, path.join(DIST, 'cli.js'), 'build', '--no-server'];
    const child = spawn(process.execPath, args, {
      cwd: this.root,
      env: { ...this.env, ...env },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    return { child, ended: once(child, 'close').then(([status, signal]) => ({ status, signal, stderr })) };
  }

  /** The promise under test: the next build equals a clean one, no source was touched, and the one after does nothing. */
  async expectRecovery(when = '') {
    const report = await this.build();
    expect(differencesBetween(resultOf(this.root, report), await this.cleanResult()), when).toEqual([]);
    for (const [file, text] of Object.entries(this.files))
      expect(fs.readFileSync(this.at(file), 'utf8'), when).toBe(text);
    expect(compiledBy(await this.build()), when).toEqual([]);
    return report;
  }

  private async cleanResult() {
    const key = JSON.stringify(this.files);
    if (!cleanResults.has(key)) {
      const twin = new Victim(this.files);
      if (fs.existsSync(this.at('lib'))) fs.cpSync(this.at('lib'), twin.at('lib'), { recursive: true });
      const result = resultOf(twin.root, await twin.build());
      expect(result.errors).toEqual([]);
      if (fs.existsSync(this.at('lib'))) return result;
      cleanResults.set(key, result);
    }
    return cleanResults.get(key)!;
  }
}

export function compiledBy({ modules }: BuildResult['report']) {
  return modules.flatMap(({ waves }) => waves.flatMap(({ sources }) => sources));
}

/** Some of the numbers below `limit`, chosen by the seed. A soak takes them all. */
export function sweep(limit: number, quick: number) {
  const all = [...Array(limit).keys()];
  if (SOAK || limit <= quick) return all;
  const some = fc.subarray(all, { minLength: quick, maxLength: quick });
  return fc.sample(some, { seed: Number(process.env.SEED ?? 1), numRuns: 1, unbiased: true })[0];
}

/** The JVMs that a process has started. */
export function workersOf(parent: number) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,comm='], { encoding: 'utf8' }).split('\n');
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, ppid, command]) => Number(ppid) === parent && command.endsWith('java'))
    .map(([pid]) => Number(pid));
}

/** A zombie has ended, though nothing has collected it yet. */
export function isRunning(pid: number) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,stat='], { encoding: 'utf8' });
  return new RegExp(`^\\s*${pid}\\s+[^Z\\s]`, 'm').test(rows);
}
