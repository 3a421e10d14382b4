// From Gradle's tasks to compiler calls. The tasks of one source set share a destination, as their classes share a jar.
import fs from 'node:fs';
import path from 'node:path';
import { groupBy } from '../../../model/collections';
import type { Environment, FileSet } from '../../../model/project';
import { isWithin } from '../../../store/walk';
import { SOURCE_FILE } from '../../folders';
import type { Input } from '../../imports/inputs';
import { DESCRIPTOR } from '../../imports/module-descriptor';
import { scalaVersionOn } from '../../jar-coordinates';
import type { CompilerCall, Step } from '../importer';
import { narrowedTo, type Picked } from '../picked-files';
import { otherJdk } from '../tool-jdk';
import { problemOf } from '../tool-process';
import type { CompileTask, GradleProject, GradleRecord } from './answer';
import { deletionWarnings, stepOfLastActions } from './last-actions';
import { resourcesOf } from './resources';
import { sourceSetOf } from './roots';

export interface Asked {
  env: Environment;
  started: number;
  isRealBuild: boolean;
}

export interface Described {
  calls: CompilerCall[];
  steps: Step[];
  inputs: Input[];
  warnings: string[];
}

/** A source set, or a compile task that belongs to none. */
interface Group {
  project: GradleProject;
  name: string;
  tasks: CompileTask[];
  destination: string;
  /** The folders that hold its classes and its resources, and those that other tasks add to its output. */
  aliases: string[];
  extraOutputs: string[];
}

export function describeCalls(records: GradleRecord[], asked: Asked): Described {
  const compiles = records.filter((record) => record.kind === 'compile');
  const groups = records
    .filter((record) => record.kind === 'project')
    .sort((a, b) => (a.id < b.id ? -1 : 1))
    .flatMap((project) => groupsOf(project, compiles));
  const all = groups.map((group) => describeGroup(group, groups, records, asked));
  return {
    calls: all.flatMap(({ calls }) => calls),
    steps: all.flatMap(({ steps }) => steps),
    inputs: all.flatMap(({ inputs }) => inputs),
    warnings: all.flatMap(({ warnings }) => warnings),
  };
}

function groupsOf(project: GradleProject, compiles: CompileTask[]): Group[] {
  const own = compiles.filter((task) => task.project === project.id);
  const groups = [...groupBy(own, ({ set, task }) => set ?? task)].map(([name, tasks]) => {
    const set = project.sets.find((each) => each.name === name);
    const aliases = [
      ...tasks.map(({ destination }) => destination),
      ...(set?.resourcesFolder ? [set.resourcesFolder] : []),
    ];
    const extraOutputs = set?.outputs.filter((output) => !aliases.includes(output) && fs.existsSync(output)) ?? [];
    return { project, name, tasks, destination: aliases[0] ?? '', aliases, extraOutputs };
  });
  return groups.sort((a, b) => Number(b.name === 'main') - Number(a.name === 'main') || (a.name < b.name ? -1 : 1));
}

function describeGroup(group: Group, groups: Group[], records: GradleRecord[], asked: Asked): Described {
  const { project, tasks, destination } = group;
  const isOwn = (record: { project: string; set: string }) =>
    record.project === project.id && record.set === group.name;
  const copying = records.filter((record) => record.kind === 'resources').find(isOwn);
  const obstacle = records.filter((record) => record.kind === 'obstacle').find(isOwn)?.problem;
  const resources =
    copying &&
    resourcesOf(
      copying,
      project.folder,
      tasks.flatMap(({ roots }) => roots),
    );
  const jars = project.jars.filter(({ sets }) => sets[0] === group.name);
  const base = project.id === ':' ? project.name : project.id.replace(/^:|:$/g, '').replaceAll(':', '-');
  const name = group.name === 'main' ? base : `${base}-${group.name}`;
  // Only a javac that Gradle forks reads an argument file, and that starts in the project's folder.
  const fromProject = (option: string) =>
    option.replace(/^@([^@].*)/, (_, file: string) => `@${path.resolve(project.folder, file)}`);
  if (asked.isRealBuild) gatherClasses(group);

  const described = tasks.map((task, index) => {
    const sources = sourcesOf(task, asked.started);
    const label = task.isScala ? 'scala' : 'java';
    const problem = task.problem ?? obstacle;
    const last = records
      .filter((record) => record.kind === 'last-actions')
      .find((record) => record.project === project.id && record.task === task.task);
    const call: CompilerCall = {
      name: index === 0 ? name : `${name}-${label}`,
      label,
      folder: project.folder,
      sources: sources.sets,
      sourcePath: task.sourcePath.length > 0 ? task.sourcePath : undefined,
      resources: (index === 0 && resources?.sets) || [],
      processedResources: copying?.destination,
      processedClasses: last && task.destination,
      compiled: last?.compiled,
      ...searchPathsOf(task, groups),
      runtimeClasspath: unpacked(task.runtimeClasspath ?? [], groups),
      destination,
      aliases: [...group.aliases, ...jars.map(({ file }) => file)],
      javaModule: jars.find(({ moduleName }) => moduleName)?.moduleName ?? undefined,
      scala: task.isScala ? scalaVersionOn(task.classpath) : undefined,
      scalacOptions: task.scalacOptions,
      javacOptions: [...processorOptionsOf(task, groups), ...task.javacOptions.map(fromProject)],
      javaHome: otherJdk(task.javaHome, asked.env),
      test: task.test ?? undefined,
      problem: problem === undefined ? undefined : problemOf('Gradle', problem.split(/\r?\n/)),
    };
    return {
      call,
      inputs: sources.inputs,
      steps: last ? [stepOfLastActions(last, task.destination, project.folder)] : [],
      warnings: [...warningsOf(task, name), ...(last ? deletionWarnings(last, task.destination, name) : [])],
    };
  });
  return {
    calls: described.map(({ call }) => call),
    steps: [...(resources ? [resources.step] : []), ...described.flatMap(({ steps }) => steps)],
    inputs: described.flatMap(({ inputs }) => inputs),
    warnings: described.flatMap(({ warnings }) => warnings),
  };
}

function sourcesOf({ roots, files, isScala, processorOutput, problem }: CompileTask, started: number): Picked {
  // A build may list for its IDE the folder in which processors write. What lies there is left from Gradle's last compile.
  const found = roots.map(sourceSetOf).filter(({ set }) => !processorOutput || !isWithin(set.folder, processorOutput));
  const ofLanguage = (set: FileSet) => (isScala ? set : { ...set, excludes: [...(set.excludes ?? []), '**/*.scala'] });
  const setsThatAre = (isExact: boolean) =>
    found.filter((each) => (each.isExact || problem !== null) === isExact).map(({ set }) => ofLanguage(set));
  const narrowed = narrowedTo(files, setsThatAre(false), SOURCE_FILE, started);
  // Gradle looks for a descriptor to decide on a module path.
  const descriptors = found.map(({ set }): Input => ({ kind: 'presence', path: path.join(set.folder, DESCRIPTOR) }));
  return { sets: [...setsThatAre(true), ...narrowed.sets], inputs: [...narrowed.inputs, ...descriptors] };
}

/** Gradle judges a sibling by its classes or its jar, which it has not built here. Their sources tell the same. */
function searchPathsOf(
  { classpath, javaModules }: CompileTask,
  groups: Group[],
): Pick<CompilerCall, 'classpath' | 'modulePath'> {
  if (javaModules === null) return { classpath: unpacked(classpath, groups) };
  const isModule = (entry: string) => {
    const [owner] = ownersOf(entry, groups);
    if (owner === undefined) return javaModules.includes(entry);
    const hasDescriptor = (each: Group) =>
      each.tasks.some(({ files }) => files.some((file) => path.basename(file) === DESCRIPTOR));
    return (
      ownersOf(entry, groups).some(hasDescriptor) ||
      owner.project.jars.some((jar) => jar.file === entry && jar.moduleName)
    );
  };
  const modulePath = classpath.filter(isModule);
  return {
    modulePath,
    classpath: unpacked(
      classpath.filter((entry) => !modulePath.includes(entry)),
      groups,
    ),
  };
}

function processorOptionsOf({ processorPath, javacOptions }: CompileTask, groups: Group[]): string[] {
  if (processorPath === null || javacOptions.some((option) => /^--?processor-?(module-)?path$/.test(option))) return [];
  return processorPath.length > 0
    ? ['-processorpath', unpacked(processorPath, groups).join(path.delimiter)]
    : ['-proc:none'];
}

/** A sibling's jar may hold several source sets, folders that other tasks made, and what it unpacks from other jars. */
function unpacked(entries: string[], groups: Group[]): string[] {
  return entries.flatMap((entry) => {
    const packaged = entry.endsWith('.jar') ? ownersOf(entry, groups) : [];
    if (packaged[0] === undefined) return entry;
    const archives = packaged[0].project.jars.find(({ file }) => file === entry)?.archives ?? [];
    return [
      ...packaged.flatMap(({ destination, extraOutputs }) => [destination, ...extraOutputs]),
      ...unpacked(
        archives.filter((archive) => archive !== entry),
        groups,
      ),
    ];
  });
}

function ownersOf(entry: string, groups: Group[]): Group[] {
  return groups.filter(
    ({ project, name, aliases }) =>
      aliases.includes(entry) || project.jars.some(({ file, sets }) => file === entry && sets.includes(name)),
  );
}

function gatherClasses({ tasks, destination }: Group): void {
  for (const task of tasks.filter((each) => each.destination !== destination && fs.existsSync(each.destination))) {
    fs.cpSync(task.destination, destination, { recursive: true });
  }
}

function warningsOf({ files, problem, runtimeProblem }: CompileTask, name: string): string[] {
  if (files.length === 0 || problem !== null || !runtimeProblem) return [];
  return [`Module "${name}" lacks the libraries that it needs only to run. ${runtimeProblem.split('\n')[0]}`];
}
