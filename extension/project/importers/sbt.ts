import path from 'node:path';
import { isWithin } from '../../store/walk';
import { type Input, propertiesIn } from '../imports/inputs';
import { type Basis, basisOf, changesSince } from '../imports/validity';
import { buildFilesOf } from './build-tools';
import { definitionInputs } from './definition-inputs';
import type { BuildFolder, ImportRequest, ToolAnswer } from './importer';
import type { SbtAnswer } from './sbt/answer';
import { callsOf } from './sbt/calls';
import { SbtProcess } from './sbt/process';

interface WarmSbt {
  sbt: SbtProcess;
  /** The definition, as it was when this sbt loaded it. */
  loaded: Basis;
}

const LAUNCH_INPUTS: Input[] = [
  { kind: 'jdk' },
  ...['JAVA_HOME', 'JAVA_OPTS', 'SBT_OPTS'].map((name): Input => ({ kind: 'variable', name })),
];

/** By the project's root. */
const warm = new Map<string, WarmSbt>();

export async function importSbt(request: ImportRequest): Promise<ToolAnswer> {
  const { root, env, staysWarm, isRealBuild } = request;
  const started = Date.now();
  const kept = await takeWarm(request);
  const sbt = kept?.sbt ?? (await SbtProcess.start(request));
  try {
    const said = await sbt.ask(request);
    const folders = [...new Set([root, ...said.projects.map(({ folder }) => folder)])];
    const buildFolders = buildFoldersOf(said);
    const definition = { tool: 'sbt' as const, folders, buildFolders: buildFolders.map(({ folder }) => folder) };
    const ofDefinition = inputsOfDefinition(root, said, definition);
    const described = said.targets.map((target) => callsOf(target, { env, started }));
    if (staysWarm && !isRealBuild) {
      const run = { inputs: [...LAUNCH_INPUTS, ...ofDefinition], started, written: new Set<string>() };
      warm.set(root, kept ?? { sbt, loaded: { ...definition, ...basisOf(root, env, definition, run) } });
    }
    return {
      calls: described.flatMap(({ calls }) => calls),
      steps: said.steps.map((step) => ({ ...step, accesses: step.accesses ?? undefined })),
      buildFolders,
      folders,
      inputs: [...ofDefinition, ...described.flatMap(({ inputs }) => inputs), ...propertiesIn('JAVA_OPTS', 'SBT_OPTS')],
      areProblemsInSources: said.isResolved,
      onDemand: said.onDemand,
      warnings: [
        ...sbt.warnings,
        ...said.onDemand.map(
          (name) =>
            `Module "${name}" is generated from compiled classes, which takes sbt. It is built only when you name it: "spelter build ${name}".`,
        ),
      ],
    };
  } finally {
    if (warm.get(root)?.sbt !== sbt) await sbt.end();
  }
}

/** The sbt that the last import left running, unless what it has loaded is out of date. */
async function takeWarm({ root, env, isRealBuild, isForced }: ImportRequest): Promise<WarmSbt | undefined> {
  const kept = isRealBuild ? undefined : warm.get(root);
  if (kept === undefined) return undefined;
  warm.delete(root);
  if (!isForced && kept.sbt.isRunning && changesSince(root, env, kept.loaded).next().done) return kept;
  await kept.sbt.end();
  return undefined;
}

function buildFoldersOf({ builds, projects }: SbtAnswer): BuildFolder[] {
  const usual = [
    ...projects.flatMap(({ folder, usualTarget }) => [usualTarget, path.join(folder, 'target')]),
    ...builds.flatMap((build) => ['project/target', 'project/project/target'].map((name) => path.join(build, name))),
  ];
  return [
    ...projects.flatMap(({ target, usualTarget }) =>
      target === usualTarget ? [] : { folder: target, standsFor: usualTarget },
    ),
    ...[...new Set(usual)].map((folder) => ({ folder })),
  ];
}

function inputsOfDefinition(
  root: string,
  said: SbtAnswer,
  where: { folders: string[]; buildFolders: string[] },
): Input[] {
  const ofOtherBuilds = said.builds
    .filter((build) => build !== root)
    .map((build): Input => {
      const includes = ['**/*.sbt', '**/*.scala', '**/*.java'];
      return { kind: 'tree', path: path.join(build, 'project'), includes, withSources: true };
    });
  const buildFiles = buildFilesOf('sbt', root, where.folders);
  // sbt itself lists these, for the build files.
  const isSearched = (folder: string) =>
    where.folders.includes(folder) || said.builds.some((build) => isWithin(folder, path.join(build, 'project')));
  const accesses = (said.loading ?? []).filter(
    ([kind, folder = '']) => kind !== 'list' || !isSearched(path.resolve(folder)),
  );
  return [...ofOtherBuilds, ...definitionInputs(accesses, { root, ...where, buildFiles })];
}
