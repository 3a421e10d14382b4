import { type ChildProcess, spawn as spawnVerbatim, type SpawnOptions } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import readline from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import spawn from 'cross-spawn';
import { messageOf, SpelterError } from '../../model/errors';
import type { Environment } from '../../model/project';
import { STATE_FOLDER, stateFolder } from '../../store/layout';
import { readIfPresent, writeAtomically } from '../../store/sealed-file';
import { batchLaunch, isBatchFile } from '../tools/batch-file';
import type { ImportRequest } from './importer';

const IS_WINDOWS = process.platform === 'win32';
const SHOWN_LINES = 30;
export const AGENT = 'spelter-agent.jar';

export interface ToolRun {
  title: string;
  /** The ways to start it, from `findTool`. */
  launchers: Launcher[];
  args: string[];
  onLine?: (line: string) => void;
  /** The lines that tell of a failure. Without any, the last lines are shown. */
  faults: (lines: string[]) => string[];
  /** Whether these lines come from the tool itself. If none do, its wrapper failed before starting it. */
  hasStarted: (lines: string[]) => boolean;
  /** Whether a run that failed has told enough all the same. */
  hasAnswered?: () => boolean;
  /** For a tool that answers long before it ends. */
  onWarning?: (warning: string) => void;
}

export interface Launcher {
  /** The program, and any arguments that always come first. */
  argv: string[];
  /** Its file's name, if it is the project's own wrapper. */
  wrapper?: string;
}

export interface ToolOutput {
  lines: string[];
  warnings: string[];
}

/** The project's wrapper if it has one, then the tool on the PATH if that is there. */
export function findTool({ root, env }: ImportRequest, name: string, wrapper: string): Launcher[] {
  const endings = IS_WINDOWS ? ['.cmd', '.bat', '.exe'] : [''];
  const inFolder = (folder: string, file: string) =>
    endings.map((ending) => path.join(folder, file + ending)).find(isFile);
  const own = inFolder(root, wrapper);
  const folders = (env.PATH ?? env.Path ?? '').split(path.delimiter).filter(Boolean);
  const installed = folders.map((folder) => inFolder(folder, name)).find(Boolean);
  // A wrapper that came out of a zip file has lost its permission to run.
  const argvOf = (file: string) => (IS_WINDOWS || fs.statSync(file).mode & 0o100 ? [file] : ['sh', file]);
  return [
    ...(own ? [{ argv: argvOf(own), wrapper: path.basename(own) }] : []),
    ...(installed ? [{ argv: [installed] }] : []),
  ];
}

/** For `MAVEN_OPTS` and the like, which scripts split at spaces. So the jar is put where a path without any reaches it. */
export function agentOption({ root, toolJars }: ImportRequest): string {
  const bytes = fs.readFileSync(path.join(toolJars, AGENT));
  const file = path.join(stateFolder(root), AGENT);
  if (!readIfPresent(file)?.equals(bytes)) writeAtomically(file, bytes);
  return `-javaagent:${STATE_FOLDER}/${AGENT}`;
}

export function toolMissing(title: string, name: string): SpelterError {
  return new SpelterError(
    `This is a project of ${title}, and ${name} is not on the PATH. Install ${title}, or describe the modules in a spelter.json.`,
  );
}

/** Runs a tool to its end. Where the project's wrapper can't start it, as when it can't download it, the installed one runs. */
export async function runTool(request: ImportRequest, run: ToolRun): Promise<ToolOutput> {
  const { title, launchers, faults, hasStarted } = run;
  const warnings: string[] = [];
  let lines: string[] = [];
  for (const { argv, wrapper } of launchers) {
    const ended = await runToEnd(request, argv, run);
    ({ lines } = ended);
    if (ended.status === 0 || run.hasAnswered?.()) return { lines, warnings };
    if (wrapper === undefined || hasStarted(lines)) break;
    const said = lines.findLast((line) => /\S/.test(line) && !/^\s+(at |\.\.\. )/.test(line))?.trim();
    const cause = said === undefined ? '' : ` It said: ${said}`;
    const warning = `./${wrapper} could not start ${title}, so Spelter used the installed ${title}.${cause}`;
    warnings.push(warning);
    run.onWarning?.(warning);
  }
  throw toolFailed(title, faults(lines), lines);
}

async function runToEnd(request: ImportRequest, launcher: string[], { title, args, onLine }: ToolRun) {
  const { signal } = request;
  signal?.throwIfAborted();
  const child = startTool([...launcher, ...args], request.root, request.env, 'ignore');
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
    return { status, lines };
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

/** The `problem` of a call that the tool can't make. */
export function problemOf(title: string, said: string[]): string {
  const cure = 'Mend that, or run "spelter import" to try again.';
  const lines = said.filter((line) => line.trim() !== '').slice(0, SHOWN_LINES);
  return [`${title} could not prepare this module. ${cure} It said:`, ...lines.map((line) => `  ${line}`)].join('\n');
}

/** In a process group of its own, since a tool is often a script that starts a JVM. */
export function startTool(argv: string[], cwd: string, env: Environment, input: 'ignore' | 'pipe'): ChildProcess {
  const [command = '', ...args] = argv;
  const options: SpawnOptions = { cwd, env, stdio: [input, 'pipe', 'pipe'], detached: !IS_WINDOWS, windowsHide: true };
  if (!isBatchFile(command)) return spawn(command, args, options);
  const batch = batchLaunch(argv, env);
  return spawnVerbatim(batch.command, batch.args, { ...options, env: batch.env, windowsVerbatimArguments: true });
}

export function endTool({ pid }: ChildProcess, signal: NodeJS.Signals = 'SIGTERM'): void {
  if (pid === undefined) return;
  try {
    if (IS_WINDOWS) spawn.sync('taskkill', ['/pid', String(pid), '/t', '/f']);
    else process.kill(-pid, signal);
  } catch {
    // It has ended by itself.
  }
}

function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}
