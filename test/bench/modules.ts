// A generated project against one with a tenth of its modules, in each shape, by command and under `--watch`.
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BuildReport } from '../../extension/model/report';
import { bodyEditOf, generatedModules, type Shape, SHAPES } from '../support/generated-modules';
import { writeFiles } from '../support/project-files';
import { count, markdownTable, median, progress, spread, times } from './parts/figures';
import { releasing, removeFolder, scratchFolder } from './parts/scratch';
import { compiledIn, nodeStartMs, spelterIn } from './parts/spelter';

const FACTOR = 10;
/** Nobody saves again the moment that a build has ended. */
const PAUSE_MS = 30;

/** Of each measure, every sample. */
type Samples = Map<string, number[]>;
type Subject = ReturnType<typeof startProject>;

export async function benchmarkModules({ modules = 200, edits = 15, runs = 1 }) {
  const sizes = [Math.ceil(modules / FACTOR), modules];
  const rows: string[][] = [];
  for (const shape of Object.keys(SHAPES) as Shape[]) {
    const results: Samples[][] = [];
    for (let run = 0; run < runs; run++) results.push(await measure(shape, sizes, edits));
    for (const name of results[0][0].keys()) {
      const pairs = results.map((pair) => pair.map((samples) => median(samples.get(name))));
      const column = (at: number) => pairs.map((pair) => pair[at]);
      const ratios = pairs.map(([small, large]) => large / small);
      rows.push([shape, name, spread(column(0), count), spread(column(1), count), spread(ratios, times)]);
    }
  }
  const head = ['Shape', 'Measure, ms', ...sizes.map((size) => `${count(size)} modules`), 'Ratio'];
  return [markdownTable('Ten times the modules', head, rows)];
}

/** The projects take their steps in turn, so that whatever else the machine does slows both alike. */
async function measure(shape: Shape, sizes: number[], edits: number) {
  const scratch = scratchFolder();
  const remove = releasing(() => removeFolder(scratch));
  // With a server each, the larger project's first build would leave its compiler the warmer one.
  const spelter = spelterIn(scratch);
  const projects = sizes.map((size) => startProject(path.join(scratch, String(size)), shape, size, spelter));
  const inTurn = async (step: (project: Subject) => unknown) => {
    for (let done = 0; done < edits; done++) for (const project of projects) await step(project);
  };
  await inTurn((project) => project.build('Nothing to do'));
  for (const end of ['first', 'last'] as const) await inTurn((project) => project.build(`Edit in the ${end}`, end));
  for (const project of projects) await project.watch();
  for (const end of ['first', 'last'] as const) await inTurn((project) => project.save(`Watch, ${end}`, end));
  spelter.stop();
  remove();
  return projects.map(({ samples }) => samples);
}

function startProject(root: string, shape: Shape, size: number, spelter: ReturnType<typeof spelterIn>) {
  progress(`First build of ${count(size)} modules: ${shape}`);
  writeFiles(root, {}, generatedModules(shape, size));
  spelter.build(root);
  const allowance = nodeStartMs();
  const samples: Samples = new Map();
  let nextBuild: () => Promise<BuildReport>;
  // Each text is new, also to the other project, so the cache holds no result for it.
  let edits = size * 1000;
  const edit = (end: 'first' | 'last') =>
    writeFiles(root, {}, bodyEditOf(shape, end === 'last' ? size - 1 : 0, ++edits));
  const note = (name: string, ms: number) => samples.set(name, [...(samples.get(name) ?? []), ms]);
  const expectCompiled = (report: BuildReport, sources: number) => {
    if (compiledIn(report) !== sources) throw new Error(`${compiledIn(report)} sources were compiled, not ${sources}.`);
  };
  return {
    samples,
    build(name: string, end?: 'first' | 'last') {
      if (end) edit(end);
      const { ms, report } = spelter.build(root);
      expectCompiled(report, end ? 1 : 0);
      note(`${name}: the command`, ms - allowance);
      if (end) note(`${name}: the build`, report.ms);
    },
    async watch() {
      nextBuild = spelter.watch(root);
      await nextBuild();
    },
    async save(name: string, end: 'first' | 'last') {
      await sleep(PAUSE_MS);
      const start = performance.now();
      edit(end);
      const report = await nextBuild();
      note(`${name}: save to result`, performance.now() - start);
      note(`${name}: the build`, report.ms);
      expectCompiled(report, 1);
    },
  };
}
