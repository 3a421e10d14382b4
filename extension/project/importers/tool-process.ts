import type { ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import readline from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import spawn from 'cross-spawn';
import { messageOf, SpelterError } from '../../model/errors';
import type { Environment } from '../../model/project';
import type { ImportRequest } from './importer';

const IS_WINDOWS = process.platform === 'win32';
const SHOWN_LINES = 30;

export interface ToolRun {
  title: string;
  /** The program, then its arguments. */
  argv: string[];
  onLine?: (line: string) => void;
  /** The lines that tell of a failure. Without any, the last lines are shown. */
  faults: (lines: string[]) => string[];
}

/** The words that start a tool: the project's wrapper if it has one, else the tool on the PATH. */
export function findTool({ root, env }: ImportRequest, name: string, wrapper: string): string[] | undefined {
  const endings = IS_WINDOWS ? ['.cmd', '.bat', '.exe'] : [''];
  const inFolder = (folder: string, file: string) =>
    endings.map((ending) => path.join(folder, file + ending)).find(isFile);
  const own = inFolder(root, wrapper);
  // A wrapper that came out of a zip file has lost its permission to run.
  if (own) return IS_WINDOWS || fs.statSync(own).mode & 0o100 ? [own] : ['sh', own];
  const folders = (env.PATH ?? env.Path ?? '').split(path.delimiter).filter(Boolean);
  const installed = folders.map((folder) => inFolder(folder, name)).find(Boolean);
  return installed === undefined ? undefined : [installed];
}

export function toolMissing(title: string, name: string): SpelterError {
  return new SpelterError(
    `This is a project of ${title}, and ${name} is not on the PATH. Install ${title}, or describe the modules in a spelter.json.`,
  );
}

/** Runs a tool to its end, and gives the lines that it printed. */
export async function runTool(request: ImportRequest, { title, argv, onLine, faults }: ToolRun): Promise<string[]> {
  const { signal } = request;
  signal?.throwIfAborted();
  const child = startTool(argv, request.root, request.env, 'ignore');
  const lines: string[] = [];
  for (const input of [child.stdout, child.stderr].filter((stream) => stream !== null)) {
    readline.createInterface({ input }).on('line', (raw) => {
      const line = stripVTControlCharacters(raw);
      lines.push(line);
      onLine?.(line);
    });
  }
  const cancel = () => endTool(child);
  signal?.addEventListener('abort', cancel);
  try {
    const status = await new Promise((resolve, reject) => child.on('close', resolve).on('error', reject)).catch(
      (error: unknown) => {
        throw new SpelterError(`${title} could not be started: ${messageOf(error)}. Check that it runs in a terminal.`);
      },
    );
    signal?.throwIfAborted();
    if (status === 0) return lines;
    throw toolFailed(title, faults(lines), lines);
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}

export function toolFailed(title: string, faults: string[], lines: string[] = []): SpelterError {
  const shown = faults.length > 0 ? faults.slice(0, SHOWN_LINES) : lines.slice(-SHOWN_LINES);
  const said = shown.filter((line) => line.trim() !== '').map((line) => `  ${line}`);
  const cure = 'Mend the build, or describe the modules in a spelter.json.';
  return new SpelterError(
    [`${title} could not describe the project. ${cure}${said.length > 0 ? ' It said:' : ''}`, ...said].join('\n'),
  );
}

/** In a process group of its own, since a tool is often a script that starts a JVM. */
export function startTool(argv: string[], cwd: string, env: Environment, input: 'ignore' | 'pipe'): ChildProcess {
  const [command = '', ...args] = argv;
  return spawn(command, args, { cwd, env, stdio: [input, 'pipe', 'pipe'], detached: !IS_WINDOWS, windowsHide: true });
}

export function endTool({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  try {
    if (IS_WINDOWS) spawn.sync('taskkill', ['/pid', String(pid), '/t', '/f']);
    else process.kill(-pid, 'SIGTERM');
  } catch {
    // It has ended by itself.
  }
}

function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}
