// One run of Maven, with Spelter's extension and agent in it.
import fs from 'node:fs';
import path from 'node:path';
import { readIfPresent } from '../../../store/sealed-file';
import { portablePath } from '../../paths';
import type { ImportRequest } from '../importer';
import { agentOption, findTool, runTool, toolFailed, toolMissing, type ToolRun } from '../tool-process';
import type { MavenAnswer } from './answer';

/** One project at a time, so that what the agent sees is one goal's. A project that fails must not stop the others. */
const PLAIN_RUN = ['--batch-mode', '--threads', '1', '--fail-never', '-Dstyle.color=never'];
/** A build cache would answer for a goal without running it. */
const NO_CACHES = [
  'maven.build.cache.enabled',
  ...['develocity', 'gradle'].flatMap((vendor) => [`${vendor}.cache.local.enabled`, `${vendor}.cache.remote.enabled`]),
  'scan',
].map((property) => `-D${property}=false`);
/** The run is short, so the JVM's quick compiler alone is the faster. The user's own options come after these. */
const JVM_OPTIONS = '-XX:TieredStopAtLevel=1 -Dsun.stdout.encoding=UTF-8 -Dstdout.encoding=UTF-8';

export interface MavenRun {
  answer: MavenAnswer;
  warnings: string[];
}

/** Compilers run only for the destinations in `compile`. */
export async function runMaven(request: ImportRequest, compile: string[]): Promise<MavenRun> {
  const { root, scratch, env, isRealBuild } = request;
  const launchers = findTool(request, 'mvn', 'mvnw');
  if (launchers.length === 0) throw toolMissing('Maven', 'mvn');
  // Maven knows the project by its real path, whatever link led there.
  const real = fs.realpathSync.native(root);
  const asMavens = (location: string) => real + location.slice(root.length);
  const [question, answer, buildFolder] = [
    path.join(scratch, 'request'),
    path.join(scratch, 'answer'),
    path.join(scratch, 'build'),
  ];
  for (const stale of [answer, buildFolder]) fs.rmSync(stale, { recursive: true, force: true });
  fs.writeFileSync(
    question,
    JSON.stringify({
      root: real,
      answer,
      buildFolder: isRealBuild ? undefined : asMavens(buildFolder),
      compile: compile.map(asMavens),
    }),
  );
  const MAVEN_OPTS = `${agentOption(request)} ${JVM_OPTIONS} ${env.MAVEN_OPTS ?? ''}`;
  const extensions = [path.join(request.toolJars, 'spelter-maven.jar'), ...ownExtensionsOf(request)];
  const { lines, warnings } = await runTool(
    { ...request, env: { ...env, MAVEN_OPTS } },
    {
      title: 'Maven',
      launchers,
      args: [
        ...PLAIN_RUN,
        ...NO_CACHES,
        `-Dmaven.ext.class.path=${extensions.join(path.delimiter)}`,
        `-Dspelter.request=${portablePath(root, question)}`,
        'test-compile',
      ],
      ...readingOf(request),
    },
  );
  const text = readIfPresent(answer)?.toString();
  if (text === undefined) throw toolFailed('Maven', faultsIn(lines), lines);
  const spelled = (_: string, value: unknown) => (typeof value === 'string' ? value.split(real).join(root) : value);
  const found = JSON.parse(text, real === root ? undefined : spelled) as MavenAnswer;
  if (found.failures.length > 0 && found.projects.every(({ failure }) => failure === undefined)) {
    throw toolFailed(
      'Maven',
      found.failures.flatMap((failure) => failure.split('\n')),
    );
  }
  return { answer: withLoggedErrors(found, lines), warnings };
}

/** Has Maven build with nothing of Spelter's in it. Tells for each of its projects, in order, whether that went well. */
export async function outcomesOfPlainMaven(request: ImportRequest, projects: number): Promise<boolean[]> {
  const { lines } = await runTool(request, {
    title: 'Maven',
    launchers: findTool(request, 'mvn', 'mvnw'),
    args: [...PLAIN_RUN, ...NO_CACHES, 'test-compile'],
    ...readingOf(request),
  });
  const summary = lines
    .slice(lines.findLastIndex((line) => line.includes('Reactor Summary')))
    .flatMap((line) => /^\[\w+\] .* (SUCCESS|FAILURE|SKIPPED)( \[.*\])?$/.exec(line)?.[1] ?? []);
  if (lines.includes('[INFO] BUILD SUCCESS')) return Array.from({ length: projects }, () => true);
  return summary.slice(0, projects).map((outcome) => outcome === 'SUCCESS');
}

function readingOf({ onProgress }: ImportRequest): Pick<ToolRun, 'onLine' | 'faults' | 'hasStarted'> {
  return {
    onLine: (line) => progressOf(line).forEach(onProgress),
    faults: faultsIn,
    hasStarted: (lines) => lines.some((line) => /Scanning for projects|^\[(ERROR|FATAL)\] /.test(line)),
  };
}

function progressOf(line: string): string[] {
  const [, goal, project] = /^\[INFO\] --- (?:maven-)?(.+?) \(.*\) @ (\S+)/.exec(line) ?? [];
  if (goal) return [`${goal.replace(/(-maven)?(-plugin)?:[^:]+:/, ':')} of ${project ?? ''}`];
  const file = /^\[INFO\] Downloading from .*\/(\S+)/.exec(line)?.[1];
  return file === undefined ? [] : [`downloading ${file}`];
}

function faultsIn(lines: string[]): string[] {
  const advice = /^\S+ (\[Help|For more inf|After correcting|Re-run|To see the full| *mvn <|$)/;
  return lines
    .filter((line) => /^\[(ERROR|FATAL)\] /.test(line) && !advice.test(line))
    .map((line) => line.replace(/^(\[\w+\] )+| -> \[Help \d+\]$/g, ''));
}

/** A generator logs what is wrong with its input, and then throws no more than "1 error". */
function withLoggedErrors(answer: MavenAnswer, lines: string[]): MavenAnswer {
  for (const { artifact, goals } of answer.projects) {
    for (const goal of goals.filter(({ failure }) => failure !== undefined)) {
      const heading = `:${goal.title.split(':').at(-1) ?? ''} (${goal.execution}) @ ${artifact} ---`;
      const after = lines.slice(lines.findIndex((line) => line.endsWith(heading)) + 1);
      const end = after.findIndex((line) => line.startsWith('[INFO] ---'));
      const logged = faultsIn(after.slice(0, Math.max(end, 0))).filter((line) => !goal.failure?.includes(line));
      goal.failure = [...new Set(logged), goal.failure].join('\n');
    }
  }
  return answer;
}

/** The property has one value, so Spelter's must take in the user's. */
function ownExtensionsOf({ root, env }: ImportRequest): string[] {
  const files = ['maven.config', 'jvm.config'].map((name) => readIfPresent(path.join(root, '.mvn', name))?.toString());
  const given = /-Dmaven\.ext\.class\.path=(\S+)/.exec([env.MAVEN_ARGS, env.MAVEN_OPTS, ...files].join(' '))?.[1];
  return given === undefined ? [] : [given];
}
