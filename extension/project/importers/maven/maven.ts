// Maven goes through its lifecycle with the compilers stubbed out. Only where a goal turns out to need classes does it
// run again, and compile those.
import path from 'node:path';
import { isWithin } from '../../../store/walk';
import { Destinations } from '../../imports/destinations';
import { type Input, propertiesIn } from '../../imports/inputs';
import { classesReadBy } from '../../imports/step-inputs';
import type { CompilerCall, ImportRequest, Step, ToolAnswer } from '../importer';
import type { MavenAnswer, MavenProject } from './answer';
import { callsOf } from './calls';
import { outcomesOfPlainMaven, runMaven } from './process';
import { stepsOf, variablesIn } from './steps';

export async function importMaven(request: ImportRequest): Promise<ToolAnswer> {
  let compile = request.memo;
  for (;;) {
    const started = Date.now();
    const { answer, warnings } = await runMaven(request, compile);
    const described = answer.projects.map((project) => callsOf(project, answer, { ...request, started }));
    const calls = described.flatMap((each) => each.calls);
    const destinations = new Destinations(calls);
    const steps = answer.projects.flatMap(stepsOf);
    const needed = destinations.withUpstream(steps.flatMap((step) => classesNeededBy(step, destinations)));
    const memo = [...new Set(needed.map(({ destination }) => destination))];
    if (request.isRealBuild || memo.every((destination) => compile.includes(destination))) {
      const byProject = described.map((each) => each.calls);
      return {
        calls: request.isRealBuild ? await withOnlyMavensProblems(byProject, request) : calls,
        steps,
        buildFolders: Object.entries(answer.buildFolders).flatMap(([folder, standsFor]) => [
          { folder, standsFor },
          { folder: standsFor },
        ]),
        folders: answer.projects.map(({ folder }) => folder),
        inputs: [
          ...inputsOfPoms(answer),
          ...described.flatMap(({ inputs }) => inputs),
          ...inputsOfCompiled(answer, destinations),
        ],
        downloads: answer.buildFiles.filter((file) => isWithin(file, answer.localRepository)),
        warnings: [...warnings, ...described.flatMap((each) => each.warnings)],
        areProblemsInSources: !answer.projects.some(lacksDownload),
        memo,
      };
    }
    compile = [...new Set([...compile, ...memo])];
  }
}

/** What has failed may be Spelter's own extension. So Maven is said to fail only where it does so without that. */
async function withOnlyMavensProblems(byProject: CompilerCall[][], request: ImportRequest): Promise<CompilerCall[]> {
  if (byProject.flat().every(({ problem }) => problem === undefined)) return byProject.flat();
  const hasSucceeded = await outcomesOfPlainMaven(request, byProject.length);
  return byProject.flatMap((calls, index) =>
    hasSucceeded[index] ? calls.map((call) => ({ ...call, problem: undefined })) : calls,
  );
}

/** There is no stub of a nested class, nor of a Scala class whose file has another name. A goal that misses one fails. */
function classesNeededBy(step: Step, destinations: Destinations): CompilerCall[] {
  const missed = (step.hasFailed ? (step.accesses ?? []) : []).flatMap(([, location = '']) =>
    /\.(class|jar)$/.test(location) ? destinations.ownersOf(destinations.around(location) ?? '') : [],
  );
  return [...classesReadBy(step, destinations), ...missed];
}

/** Such a failure may pass by itself. Any other lies in what a goal read. */
function lacksDownload({ failure, goals }: MavenProject): boolean {
  return (
    failure !== undefined ||
    goals.some((goal) => /resol[uv]|download|transfer|connect|UnknownHost/i.test(goal.failure ?? ''))
  );
}

function inputsOfPoms({ buildFiles, activatingFiles }: MavenAnswer): Input[] {
  return [
    ...buildFiles.map((file): Input => ({ kind: 'file', path: path.resolve(file) })),
    ...activatingFiles.map((file): Input => ({ kind: 'presence', path: path.resolve(file) })),
    ...variablesIn(buildFiles),
    { kind: 'variable', name: 'MAVEN_ARGS' },
    ...propertiesIn('MAVEN_OPTS'),
  ];
}

/** The code of a plugin that is built here is an input of all that it generates. So is a source that Maven failed on. */
function inputsOfCompiled({ projects }: MavenAnswer, destinations: Destinations): Input[] {
  const compiled = projects.flatMap(({ isPlugin, main, test, goals }) => [
    ...(isPlugin ? [main] : []),
    ...goals.filter(({ calls, failure }) => calls && failure).map(({ isForTests }) => (isForTests ? test : main)),
  ]);
  return destinations
    .withUpstream(compiled.flatMap(({ destination }) => destinations.ownersOf(destination)))
    .flatMap(({ sources, resources }) => [...sources, ...resources])
    .map(({ folder, includes, excludes }) => ({ kind: 'tree', path: folder, includes, excludes, withSources: true }));
}
