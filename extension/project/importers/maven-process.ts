import { SpelterError } from '../../model/errors';
import type { ImportRequest } from './importer';
import { type MavenProject, readMavenLog } from './maven-log';
import { findTool, runTool, toolMissing } from './tool-process';

/** One project at a time, and nothing in front of a line, whatever the user's own settings. */
const PLAIN_LOG = [
  ...['--batch-mode', '-X', '--threads', '1', '-Dstyle.color=never'],
  ...['showDateTime', 'showThreadName'].map((part) => `-Dorg.slf4j.simpleLogger.${part}=false`),
];

export async function askMaven(request: ImportRequest, args: string[]): Promise<MavenProject[]> {
  const maven = findTool(request, 'mvn', 'mvnw');
  if (!maven) throw toolMissing('Maven', 'mvn');
  const MAVEN_OPTS = `${request.env.MAVEN_OPTS ?? ''} -Dsun.stdout.encoding=UTF-8 -Dstdout.encoding=UTF-8`;
  const lines = await runTool(
    { ...request, env: { ...request.env, MAVEN_OPTS } },
    {
      title: 'Maven',
      argv: [...maven, ...PLAIN_LOG, ...args],
      onLine(line) {
        const [, project, file] = /^\[INFO\] (?:Building (\S+)|Downloading from .*\/(\S+))/.exec(line) ?? [];
        if (project ?? file) request.onProgress(project ?? `downloading ${file ?? ''}`);
      },
      faults: (lines) =>
        lines
          .filter(
            (line) =>
              /^\[(ERROR|FATAL)\] /.test(line) &&
              !/^\S+ (\[Help|For more inf|After correcting|Re-run| *mvn <|$)/.test(line),
          )
          .map((line) => line.replace(/^(\[\w+\] )+| -> \[Help \d+\]$/g, '')),
    },
  );
  return readMavenLog(lines);
}

/** Whether Maven read the build, and only then failed. */
export function failedInGoal(error: unknown): boolean {
  return error instanceof SpelterError && error.message.includes('Failed to execute goal');
}
