import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import { writeTree } from './java-tools';

export const REPOSITORY = path.resolve(import.meta.dirname, '../..');
export const CLI = path.join(REPOSITORY, 'dist/cli.js');

export interface Ended {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** The built `spelter` command, with a server, a cache and a scratch folder that last for one test file. */
export function commandLine() {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-cli-')));
  const env = {
    ...process.env,
    SPELTER_BUILD_CACHE: path.join(scratch, 'cache'),
    SPELTER_SERVER_FOLDER: path.join(scratch, 'server'),
  };

  /** Starts it, for a test that acts while it runs. */
  function start(cwd: string, args: string[], options: { env?: object; input?: string; cli?: string } = {}) {
    return startProgram(
      [process.execPath, options.cli ?? CLI, ...args],
      cwd,
      { ...env, ...options.env },
      options.input,
    );
  }

  function run(...call: Parameters<typeof start>) {
    return start(...call).ended;
  }

  async function json(cwd: string, args: string[]) {
    const { status, stdout, stderr } = await run(cwd, [...args, '--json']);
    if (status === 2) throw new Error(stderr);
    return JSON.parse(stdout);
  }

  /** A new folder that holds these files, or a copy of a folder of the repository. */
  function project(content: string | Record<string, string | Buffer>, name = 'a project') {
    const folder = path.join(fs.mkdtempSync(path.join(scratch, 'case-')), name);
    fs.mkdirSync(folder);
    if (typeof content !== 'string') writeTree(folder, content);
    else
      fs.cpSync(path.join(REPOSITORY, content), folder, {
        recursive: true,
        filter: (file) => !file.endsWith('.spelter'),
      });
    return folder;
  }

  afterAll(async () => {
    await run(scratch, ['stop', '--force']);
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  });
  return { scratch, env, start, run, json, project };
}

export function startProgram([command, ...args]: string[], cwd: string, env: NodeJS.ProcessEnv, input = '') {
  const child = spawn(command, args, { cwd, env });
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => (printed[stream] += text));
  }
  child.stdin.on('error', () => undefined).end(input);
  const ended = new Promise<Ended>((resolve, reject) =>
    child.on('error', reject).on('close', (status) => resolve({ status, ...printed })),
  );
  return { child, printed, ended };
}

export function replaceIn(folder: string, file: string, before: string, after: string) {
  const text = fs.readFileSync(path.join(folder, file), 'utf8');
  if (!text.includes(before)) throw new Error(`${file} does not hold ${before}`);
  fs.writeFileSync(path.join(folder, file), text.replace(before, after));
}

/** The file names of the sources that a report compiled, sorted. */
export function compiledBy(report): string[] {
  const paths = report.modules.flatMap(({ waves }) =>
    waves.flatMap(({ sources }) => sources.map((source) => source.path)),
  );
  return [...new Set<string>(paths)].map((source) => path.basename(source)).sort();
}

/** For `expect.poll`: generous, since a wait may span a first build on a busy machine. */
export const PATIENTLY = { timeout: 120_000, interval: 50 };

export function isAlive(pid: number) {
  try {
    process.kill(pid, 0);
    // Where nothing reaps orphans, as in a container, an ended process lingers as a zombie.
    return !fs.existsSync(`/proc/${pid}`) || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** The ids of the processes whose command holds `word`, of those that a `commandLine` with this `env` has started. */
export function toolsStartedWith({ SPELTER_SERVER_FOLDER }: { SPELTER_SERVER_FOLDER: string }, word: string) {
  const holds = (pid: string, file: string, text: string) => {
    try {
      return fs.readFileSync(`/proc/${pid}/${file}`, 'utf8').includes(text);
    } catch {
      return false;
    }
  };
  return fs
    .readdirSync('/proc')
    .filter((pid) => holds(pid, 'cmdline', word) && holds(pid, 'environ', SPELTER_SERVER_FOLDER));
}
