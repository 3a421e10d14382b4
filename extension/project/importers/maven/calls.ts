// The compiler calls of one Maven project, from those of its goals.
import path from 'node:path';
import { closure } from '../../../model/collections';
import type { Environment, FileSet } from '../../../model/project';
import { storedPath } from '../../../store/layout';
import { isWithin } from '../../../store/walk';
import { headerOf } from '../../imports/descriptor-text';
import { sourcesIn } from '../../imports/destinations';
import type { Input } from '../../imports/inputs';
import { DESCRIPTOR } from '../../imports/module-descriptor';
import { wasSavedSince } from '../../imports/validity';
import type { CompilerCall } from '../importer';
import { problemOf } from '../tool-process';
import type { Goal, MavenAnswer, MavenCall, MavenProject, Part } from './answer';
import { commandLineOf, javaHomeOf } from './command-line';
import { joined, type Recorded } from './joint-calls';
import { movedClassesOf, plainResourcesOf } from './steps';
import { additionalClasspathOf, testSettingsOf } from './surefire';

export interface Described {
  calls: CompilerCall[];
  inputs: Input[];
  warnings: string[];
}

export interface Run {
  env: Environment;
  started: number;
  isRealBuild: boolean;
}

export function callsOf(project: MavenProject, answer: MavenAnswer, run: Run): Described {
  const made = project.goals.flatMap(({ calls = [] }) => calls);
  return {
    calls: [false, true].flatMap((isForTests) => callsOfPart(project, isForTests, answer, run)),
    inputs: [
      ...[project.main, project.test].flatMap(({ roots }) => roots.flatMap(inputsOfRoot)),
      ...made.flatMap(inputsOfCall),
      ...(project.descriptorSource ? [{ kind: 'file', path: project.descriptorSource } as const] : []),
    ],
    warnings: warningsOf(project),
  };
}

function warningsOf({ artifact, goals }: MavenProject): string[] {
  const compilers = goals.flatMap(({ calls = [] }) => calls.map(({ compiler }) => compiler));
  const unpackaged = goals.find(
    ({ title, isPackaging, failure }) => isPackaging && failure && !/manifest|bnd-process/.test(title),
  );
  return [
    ...compilers
      .filter((compiler) => !/^(javac|scalac)$/.test(compiler))
      .map((compiler) => `Maven compiles "${artifact}" with ${compiler}, and Spelter with javac.`),
    ...(unpackaged
      ? [
          `Maven could not make the jar of "${artifact}", so other modules get only its classes. ${unpackaged.title} said: ${unpackaged.failure ?? ''}`,
        ]
      : []),
  ];
}

function callsOfPart(project: MavenProject, isForTests: boolean, answer: MavenAnswer, run: Run): CompilerCall[] {
  const part = isForTests ? project.test : project.main;
  const name = isForTests ? `${project.artifact}-test` : project.artifact;
  const problem = problemOfPart(project, isForTests, run);
  const expanded = (entries: string[]) => entries.flatMap((entry) => partsOf(entry, answer));
  const blank: CompilerCall = {
    name,
    folder: project.folder,
    sources: [],
    resources: [],
    classpath: [],
    runtimeClasspath: expanded([
      ...part.runtimeClasspath,
      ...(isForTests ? additionalClasspathOf(project, answer) : []),
    ]),
    destination: part.destination,
    aliases: [],
    scalacOptions: [],
    javacOptions: [],
    test: isForTests ? testSettingsOf(project, answer.localRepository) : undefined,
    problem,
  };
  const recorded = project.goals
    .filter((goal) => goal.isForTests === isForTests)
    .flatMap((goal) => (goal.calls ?? []).map((made) => ({ goal, made })))
    .filter(({ made }) => made.compiler !== 'scalac' || made.scala !== undefined)
    .map(({ goal, made }): Recorded => {
      const label = made.module ?? goal.execution.replace(/^default-/, '');
      const call = {
        ...blank,
        ...callOf(made, project, answer, run),
        name: `${name}-${label}`,
        label,
      };
      return {
        made,
        call: {
          ...call,
          compiled: [...goal.compiled, ...movedClassesOf(project, goal, call.destination, made.roots)],
          classpath: expanded(call.classpath),
          modulePath: [...requiredBy(made, goal), ...expanded(call.modulePath)],
        },
      };
    });
  const calls = joined(recorded);
  // A project that Maven gave up must fail, and not pass for empty.
  const idle: CompilerCall = {
    ...blank,
    sources: problem === undefined ? [] : rootsOfFailed(project, part, isForTests).map((folder) => ({ folder })),
    classpath: [...(isForTests ? [project.main.destination] : []), ...part.siblings],
  };
  const first = calls.find(({ destination }) => destination === part.destination) ?? idle;
  const own: CompilerCall = {
    ...first,
    name,
    resources: plainResourcesOf(project, part),
    processedResources: part.destination,
    aliases: part.aliases,
    ...(!isForTests && { javaModule: project.javaModule, descriptor: project.descriptor }),
  };
  return first === idle ? [own, ...calls] : calls.map((call) => (call === first ? own : call));
}

function callOf(made: MavenCall, { folder }: MavenProject, answer: MavenAnswer, run: Run) {
  const { options, processorOutput, sourcePath, ...paths } = commandLineOf(made.arguments, folder);
  const isProcessors = (root: string) => root === processorOutput;
  const roots = [...new Set(made.roots.map((root) => path.resolve(folder, root)))].filter(
    (root) => !isProcessors(root),
  );
  return {
    ...paths,
    sources: setsOf(made, roots, run.started),
    sourcePath: made.scala ? undefined : sourcePath.filter((root) => !isProcessors(root)),
    scala: made.scala,
    scalacOptions: made.scalacOptions ?? [],
    javacOptions: options,
    javaHome: javaHomeOf(made.executable, answer.javaHome, run.env),
    // A forked compiler starts in its project's folder.
    workingFolder: made.executable === undefined || made.scala ? undefined : folder,
  };
}

/** The patterns hold for files that are yet to come. Where they disagree with what the plugin took, the plugin is right. */
function setsOf(made: MavenCall, roots: string[], started: number): FileSet[] {
  const given = made.includes.length > 0 ? made.includes : ['**/*.java'];
  const includes = ['**/*.java', '**/*.scala'].every((pattern) => given.includes(pattern)) ? [] : given;
  const taken = new Set(made.files.map((file) => path.resolve(file)));
  const sets = roots.map((folder) => ({ folder, includes, excludes: made.excludes }));
  // With a link on the way, a plugin may name the files by other paths than their folders.
  if (taken.size === 0 || ![...taken].every((file) => roots.some((root) => isWithin(file, root)))) return sets;
  return sets.map((set) => {
    const matched = new Set(sourcesIn([set]));
    const spelled = (files: string[]) => files.map((file) => storedPath(set.folder, file));
    const unmatched = [...taken].filter((file) => isWithin(file, set.folder) && !matched.has(file));
    const untaken = [...matched].filter((file) => !taken.has(file) && !wasSavedSince(file, started));
    return {
      folder: set.folder,
      includes: includes.length > 0 ? [...includes, ...spelled(unmatched)] : [],
      excludes: [...set.excludes, ...spelled(untaken)],
    };
  });
}

/**
 * A failed goal stops its own part, and the tests. But where the compiler failed first, Spelter's own compiler is
 * left to say so, with the file and the line.
 */
function problemOfPart(
  { goals, failure }: MavenProject,
  isForTests: boolean,
  { isRealBuild }: Run,
): string | undefined {
  const failed = goals.find(
    (goal) => goal.failure !== undefined && !goal.isPackaging && (isForTests || !goal.isForTests),
  );
  const isCompileError = (goal: Goal) => !isRealBuild && goal.isForTests === isForTests && goal.hasCompiled;
  if (failed)
    return isCompileError(failed)
      ? undefined
      : problemOf('Maven', `${failed.title}: ${failed.failure ?? ''}`.split('\n'));
  const wasReached = goals.some((goal) => goal.calls && goal.isForTests === isForTests);
  return failure === undefined || wasReached ? undefined : problemOf('Maven', failure.split('\n'));
}

/** scala-maven-plugin may not have got as far as naming its folder. */
function rootsOfFailed({ folder }: MavenProject, { roots }: Part, isForTests: boolean): string[] {
  return [...roots, path.join(folder, 'src', isForTests ? 'test' : 'main', 'scala')];
}

/** A sibling's shaded jar is its present classes, and then what else is in the jar. A folder of Java modules is each of them. */
function partsOf(entry: string, { projects }: MavenAnswer): string[] {
  const owner = projects.find(({ main, bundles }) => [main.destination, ...main.aliases, ...bundles].includes(entry));
  if (!owner) return [entry];
  const modules = owner.goals.flatMap(({ isForTests, calls = [] }) =>
    isForTests ? [] : calls.flatMap(({ module }) => module ?? []),
  );
  if (modules.length > 0) return [...new Set(modules)].map((module) => path.join(owner.main.destination, module));
  return owner.bundles.includes(entry) ? [owner.main.destination, entry] : [entry];
}

/** The destinations of the Java modules that a goal compiles along with this one, and that it needs. */
function requiredBy(made: MavenCall, { calls = [] }: Goal): string[] {
  const requires = ({ roots }: MavenCall) => {
    const names = roots
      .flatMap((root) => headerOf(path.join(root, DESCRIPTOR)).slice(1))
      .map((clause) => /([\w.]+) ?;/.exec(clause)?.[1]);
    return calls.filter(({ module }) => module !== undefined && names.includes(module));
  };
  return [...closure(requires(made), requires)].map((call) => commandLineOf(call.arguments, '').destination);
}

function inputsOfRoot(root: string): Input[] {
  return [
    { kind: 'any-source', path: root, language: 'java' },
    { kind: 'requires', path: path.join(root, DESCRIPTOR) },
  ];
}

function inputsOfCall({ compiler, roots, addsPackageInfo }: MavenCall): Input[] {
  return roots.flatMap((root): Input[] => [
    ...(compiler === 'scalac' ? [{ kind: 'any-source', path: root, language: 'scala' } as const] : inputsOfRoot(root)),
    ...(addsPackageInfo ? [{ kind: 'bare-packages', path: root } as const] : []),
  ]);
}
