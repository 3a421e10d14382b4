import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { homeOf, readCard, thisHost } from '../../../extension/cli/server/address';
import type { BuildReport } from '../../../extension/model/report';
import { sum } from './figures';
import { startJsonLines } from './lines';
import { releasing, REPOSITORY } from './scratch';

const INSTALLATION = path.join(REPOSITORY, 'dist');
const CLI = path.join(INSTALLATION, 'cli.js');
/** Node reads these certificates as it starts, which can take longer than a build and is as unsteady. */
const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** The built `spelter` command, with a server and an empty cache of its own in `scratch`. */
export function spelterIn(scratch: string) {
  if (!fs.existsSync(CLI)) throw new Error('dist/cli.js is missing. Run npm run build first.');
  const env = {
    ...ENV,
    SPELTER_BUILD_CACHE: path.join(scratch, 'cache'),
    SPELTER_SERVER_FOLDER: path.join(scratch, 'server'),
  };
  const run = (cwd: string, ...args: string[]) =>
    spawnSync(process.execPath, [CLI, ...args], { cwd, env, encoding: 'utf8', maxBuffer: 1 << 30 });
  /** The time is the whole command's. */
  const attempt = (root: string) => {
    const start = performance.now();
    const { status, stdout, stderr } = run(root, 'build', '--json');
    const ms = performance.now() - start;
    if (status !== 0 && status !== 1) throw new Error(`spelter build could not run: ${stderr}`);
    return { ms, report: JSON.parse(stdout) as BuildReport };
  };
  return {
    attempt,
    build(root: string) {
      const { ms, report } = attempt(root);
      return { ms, report: passed(report) };
    },
    /** Gives a function that waits for the next build. The watch ends with the server. */
    watch(root: string) {
      const watch = startJsonLines('spelter', [process.execPath, CLI, 'build', '--watch', '--json'], {
        cwd: root,
        env,
      });
      return async () => passed(await watch.next());
    },
    serverId: () => readCard(homeOf(INSTALLATION, thisHost(env))).pid,
    stop: releasing(() => void run(scratch, 'stop', '--force')),
  };
}

/** A source counts once for each wave that it is in. */
export function compiledIn({ modules }: BuildReport) {
  return sum(modules.flatMap(({ waves }) => waves.map(({ sources }) => sources.length)));
}

export function compilerMsOf({ modules }: BuildReport) {
  const phases = modules.flatMap((module) => module.phases);
  return sum(phases.filter(({ name }) => name === 'scalac' || name === 'javac').map(({ ms }) => ms));
}

/** What any command written for Node takes before its first line runs. The least, so that a busy moment can't flatter. */
export function nodeStartMs() {
  const once = () => {
    const start = performance.now();
    execFileSync(process.execPath, ['--eval', '0'], { env: ENV });
    return performance.now() - start;
  };
  return Math.min(...Array.from({ length: 15 }, once));
}

export function failureIn(report: BuildReport & { error?: string }) {
  if (report.ok) return undefined;
  const error = report.diagnostics?.find(({ severity }) => severity === 'error');
  return error ? `${error.path}: ${error.message}` : String(report.error);
}

/** The time of a build that should have passed says nothing. */
function passed(report: BuildReport): BuildReport {
  if (report.ok) return report;
  throw new Error(`Spelter's build failed: ${failureIn(report)}`);
}
