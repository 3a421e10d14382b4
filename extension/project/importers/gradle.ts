import path from 'node:path';
import { isWithin } from '../../store/walk';
import { type Input, propertiesIn } from '../imports/inputs';
import { buildFilesOf } from './build-tools';
import { definitionInputs } from './definition-inputs';
import type { OtherTask, Root } from './gradle/answer';
import { describeCalls } from './gradle/calls';
import { runGradle } from './gradle/process';
import { inputOf } from './gradle/roots';
import type { ImportRequest, Step, ToolAnswer } from './importer';
import { listingsUnder } from './picked-files';

/** A library or a JDK may be there at the next try, with nothing changed in the project. */
const NOT_FOUND = /Could not (resolve|determine)|Cannot find a Java installation/;

export async function importGradle(request: ImportRequest): Promise<ToolAnswer> {
  const { root, env, isRealBuild } = request;
  const started = Date.now();
  const { records, warnings } = await runGradle(request);
  const described = describeCalls(records, { env, started, isRealBuild });
  const projects = records.filter((record) => record.kind === 'project');
  const tasks = tasksThatCount(records.filter((record) => record.kind === 'step'));
  // Build logic, such as buildSrc, shows only through its tasks.
  const folders = [...new Set([...projects, ...tasks].map(({ folder }) => folder))];
  const buildFolders = [
    ...new Set([
      ...projects.map(({ buildFolder }) => buildFolder),
      ...tasks.flatMap(buildFolderOf),
      ...folders.map((folder) => path.join(folder, '.gradle')),
    ]),
  ];
  const sourceFolders = new Set(described.calls.flatMap(({ sources }) => sources.map(({ folder }) => folder)));
  const configuring = (records.find((record) => record.kind === 'configuration')?.accesses ?? []).filter(
    ([, file = '']) => !sourceFolders.has(file),
  );
  const buildFiles = buildFilesOf('gradle', root, folders);
  return {
    calls: described.calls,
    steps: [...tasks.map((task) => stepOf(task, root)), ...described.steps],
    buildFolders: buildFolders.map((folder) => ({ folder })),
    folders,
    inputs: [
      ...definitionInputs(configuring, { root, folders, buildFolders, buildFiles }),
      ...tasks.filter(({ isVital }) => isVital).flatMap((task) => inputsOf(task, root)),
      ...projects.flatMap(({ libraryFolders }) => libraryFolders.flatMap(listingsUnder)),
      ...described.inputs,
      ...propertiesIn('JAVA_OPTS', 'GRADLE_OPTS'),
    ],
    areProblemsInSources: !described.calls.some(({ problem }) => problem && NOT_FOUND.test(problem)),
    warnings: [
      ...warnings,
      ...projects
        .filter(({ isAndroid }) => isAndroid)
        .map(({ name }) => `Module "${name}" is left out: it is for Android.`),
      ...described.warnings,
    ],
  };
}

/** Last actions have their own inputs. But until they have run, an edit of any source on the way may let them. */
function tasksThatCount(tasks: OtherTask[]): OtherTask[] {
  return tasks.some(({ hasFailed }) => hasFailed) ? tasks : tasks.filter((task) => !task.isOnlyForLastActions);
}

/** Libraries are left out, since the build files say which those are. */
function inputsOf({ inputs }: OtherTask, root: string): Input[] {
  const isLibrary = (input: Root) => 'file' in input && input.file.endsWith('.jar') && !isWithin(input.file, root);
  return inputs.filter((input) => !isLibrary(input)).map(inputOf);
}

function stepOf(task: OtherTask, root: string): Step {
  const { title, folder, outputs, accesses, startedAt, ms } = task;
  const declared = task.inputs.length > 0 ? inputsOf(task, root) : undefined;
  // A task that declares its inputs has said what the program that it starts reads.
  const observed = accesses?.filter(([kind]) => declared === undefined || kind !== 'run');
  return { title, folder, startedAt, ms, outputs, inputs: declared, accesses: observed };
}

function buildFolderOf({ folder, outputs }: OtherTask): string[] {
  const usual = path.join(folder, 'build');
  return outputs.some((output) => output.startsWith(usual + path.sep)) ? [usual] : [];
}
