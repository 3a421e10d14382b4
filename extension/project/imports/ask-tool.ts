// One run of a build tool, and all that is kept of it.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pluginPathsOf, splitPaths, valueOf } from '../../compilers/options';
import type { Environment, Module } from '../../model/project';
import { STATE_FOLDER, stateFolder } from '../../store/layout';
import { isWithin } from '../../store/walk';
import type { BuildTool } from '../config-file';
import type { ImportRequest, Step, ToolAnswer } from '../importers/importer';
import { importerOf } from '../importers/load-importer';
import { fileInput } from '../importers/picked-files';
import { withArgumentFiles } from './argument-files';
import { Destinations } from './destinations';
import { type GeneratedFile, Keeper } from './generated';
import { type Input, keyOf } from './inputs';
import { modulesOfCalls, normalised } from './modules';
import type { Import } from './records';
import { inputsOfSteps, writesOf } from './step-inputs';
import { basisOf } from './validity';

export type Question = Omit<ImportRequest, 'scratch'>;

/** Imports of one project take turns, and a constant name keeps the tool's results the same from run to run. */
const SCRATCH = 'asking';
/** A build has hundreds of steps that only look. */
const SHORTEST_STEP_MS = 50;

/** Runs the importer, and then `use`, while what the tool has made is still there. */
export async function withAnswer<T>(tool: BuildTool, question: Question, use: (answer: ToolAnswer) => T): Promise<T> {
  question.signal?.throwIfAborted();
  const scratch = path.join(stateFolder(question.root), SCRATCH);
  const remove = () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  remove();
  fs.mkdirSync(scratch);
  try {
    const answer = await (await importerOf(tool))({ ...question, scratch });
    const { stopwatch } = question;
    for (const { title, startedAt, ms = 0 } of answer.steps) {
      if (startedAt !== undefined && ms >= SHORTEST_STEP_MS)
        stopwatch?.note({ name: 'generate', subject: title, startMs: stopwatch.offsetOf(startedAt) }, ms);
    }
    const expanded = answer.calls.map((call) => withArgumentFiles(call, question.root));
    return use({
      ...answer,
      calls: expanded.map(({ call }) => normalised(call)),
      inputs: [...answer.inputs, ...expanded.flatMap(({ files }) => files.map(fileInput))],
    });
  } finally {
    remove();
  }
}

export function askTool(tool: BuildTool, question: Question): Promise<Import> {
  const started = Date.now();
  return withAnswer(tool, question, (answer) => importOf(question.root, question.env, tool, answer, started));
}

function importOf(root: string, env: Environment, tool: BuildTool, answer: ToolAnswer, started: number): Import {
  const destinations = new Destinations(answer.calls);
  const keeper = new Keeper(root, answer.buildFolders);
  const written = new Set([...answer.steps.flatMap(writesOf), ...(answer.downloads ?? [])]);
  const toolFolders = answer.buildFolders.map(({ folder }) => folder);
  const { modules, changedByTool } = modulesOfCalls({
    root,
    destinations,
    keeper,
    started,
    written,
    buildFolders: toolFolders,
  });

  const folders = [...new Set([root, ...answer.calls.map(({ folder }) => folder), ...answer.folders])];
  const ofSteps = inputsOfSteps(answer.steps, { root, folders, destinations, keeper });
  const all: Input[] = [
    { kind: 'jdk' },
    ...answer.inputs.filter((input) => !('path' in input && keeper.isBuilt(input.path))),
    ...ofSteps.flat(),
    ...changedByTool.map((file): Input => ({ kind: 'file', path: file })),
  ];
  const inputs = new Map(all.map((input) => [keyOf(input), input]));
  const indexes = new Map([...inputs.keys()].map((key, index) => [key, index]));
  const buildFolders = answer.buildFolders.map(({ folder, standsFor }) => standsFor ?? folder);
  const generated = generatedOf(keeper, answer.steps);
  const makers = new Set(generated.map(({ step }) => step));
  return {
    id: randomUUID(),
    tool,
    modules,
    warnings: [...new Set(answer.warnings)],
    folders,
    buildFolders,
    ...basisOf(root, env, { tool, folders, buildFolders }, { inputs: [...inputs.values()], started, written }),
    needs: needsOf(root, modules),
    steps: answer.steps.map(({ title }, index) => ({
      title,
      inputs: makers.has(index) ? (ofSteps[index] ?? []).flatMap((input) => indexes.get(keyOf(input)) ?? []) : [],
    })),
    generated,
    memo: answer.memo ?? [],
    onDemand: answer.onDemand,
    areProblemsInSources: answer.areProblemsInSources,
    namesRoot: keeper.namesRoot,
  };
}

function generatedOf(keeper: Keeper, steps: Step[]): GeneratedFile[] {
  const writers = new Map(steps.flatMap((step, index) => writesOf(step).map((output) => [output, index])));
  const writerOf = (location: string): number | undefined =>
    writers.get(location) ?? (keeper.isBuilt(location) ? writerOf(path.dirname(location)) : undefined);
  return [...keeper.kept].map(([location, file]) => ({ ...file, step: writerOf(location) }));
}

function needsOf(root: string, modules: Module[]): string[] {
  // Under another home folder, a missing folder of sources would pass for an empty one.
  const outside = modules
    .flatMap(({ sources, resources, javaHome }) => [...sources, ...resources, ...(javaHome ? [javaHome] : [])])
    .filter((location) => !isWithin(location, root));
  const state = path.join(root, STATE_FOLDER);
  const all = new Set([...modules.flatMap(librariesOf), ...outside]);
  return [...all].filter((location) => !isWithin(location, state) && fs.existsSync(location));
}

function librariesOf({
  classpath,
  searchOrder = [],
  runtimeClasspath = [],
  scalacOptions,
  javacOptions,
}: Module): string[] {
  const processors = splitPaths(valueOf(javacOptions, '-processorpath', '--processor-path') ?? '');
  return [...classpath, ...searchOrder, ...runtimeClasspath, ...processors, ...pluginPathsOf(scalacOptions)];
}
