// One run of Gradle, with Spelter's init script.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { readIfPresent } from '../../../store/sealed-file';
import { portablePath } from '../../paths';
import type { ImportRequest } from '../importer';
import { IDLE_MS, ToolLink } from '../tool-link';
import { AGENT, findTool, runTool, toolMissing } from '../tool-process';
import type { GradleRecord } from './answer';
import LISTENERS from './listeners.gradle?raw';
import MODEL from './model.gradle?raw';
import PLAN from './plan.gradle?raw';
import RECORDS from './records.gradle?raw';

/** A build's own choice of these would refuse the script, or hide from it what a task does. */
const SETTINGS = [
  'configuration-cache=false',
  'unsafe.isolated-projects=false',
  'configureondemand=false',
  'parallel=false',
  'warning.mode=none',
];
const QUICK_JVM = '-XX:TieredStopAtLevel=1';
const USUAL_JVM = '-Xmx1g -XX:MaxMetaspaceSize=512m';

/** Gradle's daemons serve any project. Those that hold this link are Spelter's own. */
let warmLink: ToolLink | undefined;
let runsOnWarmLink = 0;

export async function runGradle(request: ImportRequest): Promise<{ records: GradleRecord[]; warnings: string[] }> {
  const keepsDaemon = request.staysWarm && !request.isRealBuild && runsOnWarmLink === 0;
  if (!keepsDaemon) {
    const link = await ToolLink.open();
    return runWith(link, '--no-daemon', request).finally(() => link.close());
  }
  runsOnWarmLink++;
  try {
    if (request.isForced) warmLink?.close();
    const link = warmLink?.isOpen ? warmLink : (warmLink = await ToolLink.open());
    return await link.use(() => runWith(link, '--daemon', request));
  } finally {
    runsOnWarmLink--;
    if (request.signal?.aborted) warmLink?.close();
  }
}

async function runWith(link: ToolLink, daemon: string, request: ImportRequest) {
  const { root, scratch, isRealBuild } = request;
  const launchers = findTool(request, 'gradle', 'gradlew');
  if (launchers.length === 0) throw toolMissing('Gradle', 'gradle');
  const [script, answer] = [path.join(scratch, 'spelter.gradle'), path.join(scratch, 'answer')];
  fs.writeFileSync(script, [MODEL, PLAN, RECORDS, LISTENERS].join('\n'));
  // Gradle hands a daemon only to a client with the same options, so the port keeps this one from all others.
  const agent = `"-javaagent:${path.join(request.toolJars, AGENT)}=${link.port}"`;
  const properties = [
    ...SETTINGS.map((setting) => `org.gradle.${setting}`),
    `org.gradle.jvmargs=${QUICK_JVM} ${jvmArgumentsOf(request)} ${agent}`,
    // A daemon that fails before it runs the script never takes up the link.
    `org.gradle.daemon.idletimeout=${IDLE_MS}`,
    `spelter.answer=${answer}`,
    `spelter.link=${link.address}`,
    `spelter.isRealBuild=${isRealBuild}`,
  ];
  const readRecords = () =>
    (readIfPresent(answer)?.toString().split('\n') ?? [])
      .filter(Boolean)
      .map((line) => JSON.parse(line) as GradleRecord);
  const { warnings } = await runTool(request, {
    title: 'Gradle',
    launchers,
    args: [
      ...[daemon, '--console=plain', '--continue', ...(isRealBuild ? ['--no-build-cache'] : [])],
      ...properties.map((property) => `-D${property}`),
      ...['-I', portablePath(root, script), ':spelterImport'],
    ],
    onLine: (line) =>
      /^(> |:|Download|Starting)(?!.* SKIPPED$)/.test(line) && request.onProgress(line.replace(/^> /, '')),
    faults: (lines) => /\* (?:Where|What went wrong):[^]*?(?=\* Try:)/.exec(lines.join('\n'))?.[0].split('\n') ?? [],
    hasStarted: (lines) => lines.some((line) => /^(FAILURE: |BUILD FAILED)/.test(line)),
    // A task that failed is the problem of the modules that need it.
    hasAnswered: () => readRecords().at(-1)?.kind === 'end',
  });
  return { records: readRecords(), warnings };
}

/** Those that the user's own Gradle would start with. */
function jvmArgumentsOf({ root, env }: ImportRequest): string {
  const userHome = env.GRADLE_USER_HOME ?? path.join(env.HOME ?? os.homedir(), '.gradle');
  const given = [userHome, root].map((folder) => {
    const properties = readIfPresent(path.join(folder, 'gradle.properties'))?.toString() ?? '';
    const joined = properties.replace(/\\\r?\n\s*/g, '');
    return /^\s*org\.gradle\.jvmargs\s*[=:][ \t]*(.*)/m.exec(joined)?.[1]?.replace(/\\(.)/g, '$1');
  });
  return given.find((text) => text !== undefined) ?? USUAL_JVM;
}
