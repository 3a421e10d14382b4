// Under -X, Maven prints the parameters that it hands to each plugin goal, once inheritance, profiles, properties and
// earlier plugins have had their say. The effective POM has less: no source folder that a plugin added, and no classpath.
import path from 'node:path';

export interface MavenProject {
  /** `group:artifact`. */
  id: string;
  artifact: string;
  folder: string;
  runs: GoalRun[];
}

export interface GoalRun {
  /** Such as `maven-compiler-plugin:compile`. */
  goal: string;
  /** As Java prints them. */
  parameters: Map<string, string>;
  /** What it logged. */
  output: string[];
}

export function readMavenLog(lines: string[]): MavenProject[] {
  const runs: GoalRun[] = [];
  let isConfiguring = false;
  for (const line of lines) {
    const [, plugin, goal] =
      /^\[DEBUG\] Configuring mojo (?:execution )?'[^:]+:([^:]+):[^:]+:([^:']+).* -->$/.exec(line) ?? [];
    const [, name, value = ''] = /^\[DEBUG\] {3}\([fs]\) (\w+) = (.*)/.exec(line) ?? [];
    if (goal) {
      runs.push({ goal: `${plugin ?? ''}:${goal}`, parameters: new Map(), output: [] });
      isConfiguring = true;
    } else if (line === '[DEBUG] -- end configuration --') isConfiguring = false;
    else if (isConfiguring && name) runs.at(-1)?.parameters.set(name, value);
    else if (!isConfiguring && !line.startsWith('[DEBUG]')) runs.at(-1)?.output.push(line);
  }

  const projects = new Map<string, MavenProject>();
  let current: MavenProject | undefined;
  for (const run of runs) {
    // An old compiler plugin isn't given the project, but the resources plugin before it is.
    const [, group, artifact = '', pom = ''] =
      /^MavenProject: ([^:]+):([^:]+):\S+ @ (.+)/.exec(run.parameters.get('project') ?? '') ?? [];
    const id = `${group ?? ''}:${artifact}`;
    if (group) current = projects.get(id) ?? { id, artifact, folder: path.dirname(pom), runs: [] };
    if (!current) continue;
    current.runs.push(run);
    projects.set(current.id, current);
  }
  return [...projects.values()];
}

/** The items of `[a, b]`. */
export function listIn(run: GoalRun | undefined, name: string): string[] {
  const items = /^\[(.+)\]$/.exec(run?.parameters.get(name) ?? '')?.[1];
  return items === undefined ? [] : items.split(', ').filter((item) => item !== 'null');
}

/** The same for absolute paths, which may themselves hold a comma. */
export function pathsIn(run: GoalRun | undefined, name: string): string[] {
  const items = /^\[(.+)\]$/.exec(run?.parameters.get(name) ?? '')?.[1];
  return items === undefined ? [] : items.split(/, (?=\/|[A-Za-z]:[\\/]|\\\\)/);
}

/** What `dependency:build-classpath` printed. */
export function printedClasspath({ runs }: MavenProject): string[] {
  const { output = [] } = runs.findLast(({ goal }) => goal.endsWith(':build-classpath')) ?? {};
  const at = output.findIndex((line) => line.endsWith('Dependencies classpath:'));
  const printed = at < 0 ? '' : (output[at + 1] ?? '');
  return printed.split(path.delimiter).filter((entry) => path.isAbsolute(entry));
}
