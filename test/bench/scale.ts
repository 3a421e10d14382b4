// A generated project against one of a tenth its size, each in a server of its own under `spelter build --watch`.
// Then the larger one as the editor builds it.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import { REST_MS } from '../../extension/compilers/worker';
import { STATE_FOLDER } from '../../extension/store/layout';
import { filesUnder } from '../../extension/store/walk';
import { generateProject } from '../support/generated-project';
import { count, markdownTable, median, megabytes, progress, spread, sum, times } from './parts/figures';
import { startJsonLines } from './parts/lines';
import { memoryOf } from './parts/memory';
import { releasing, removeFolder, REPOSITORY, scratchFolder } from './parts/scratch';
import { compiledIn, compilerMsOf, spelterIn } from './parts/spelter';

const FACTOR = 10;
const MEMORY_SAMPLES = 5;
/** Nobody saves again the moment that a build has ended. */
const PAUSE_MS = 10;
const EDITOR_EDITS = 20;
const SHRINKING_MS = 5000;

type Measured = Awaited<ReturnType<typeof startProject>>['measured'];

export async function benchmarkScale({ sources, edits, runs }: { sources: number; edits: number; runs: number }) {
  const sizes = [Math.ceil(sources / FACTOR), sources];
  const results: Measured[][] = [];
  for (let run = 0; run < runs; run++) results.push(await measure(sizes, edits));
  return [growthTable(sizes, results), enduranceTable(sizes, results), await benchmarkEditor(sources)];
}

/** What the engine's thread adds to the extension host, and how long it keeps the host's own thread from running. */
export async function benchmarkEditor(sources: number) {
  progress(`${count(sources)} sources in the extension host`);
  const scratch = scratchFolder();
  const [root, script] = [path.join(scratch, 'project'), path.join(scratch, 'host.js')];
  const { bodyEdit, signatureEdit } = generateProject(root, sources);
  const entryPoints = [path.join(import.meta.dirname, 'parts/extension-host.ts')];
  buildSync({ entryPoints, outfile: script, bundle: true, platform: 'node' });
  const command = [process.execPath, script, path.join(REPOSITORY, 'dist/engine-thread.js'), root];
  const env = { ...process.env, SPELTER_BUILD_CACHE: path.join(scratch, 'cache') };
  const host = startJsonLines('The extension host', command, { env });
  const close = releasing(() => (host.kill(), removeFolder(scratch)));

  const edited = path.join(root, bodyEdit.path);
  const original = fs.readFileSync(edited, 'utf8');
  const call = (method: string, params = {}) => (host.send({ method, params }), host.next());
  const build = async (text: string, rebuild = false) => {
    fs.writeFileSync(edited, text);
    const built = await call('build', { trigger: 'save', rebuild });
    if (built.outcome !== 'succeeded') throw new Error("Spelter's build failed.");
    // The views and the code lenses ask after each build.
    return [built, await call('history'), await call('costs', { source: bodyEdit.path, text })];
  };
  const bodyEdits = async () => {
    const calls = [];
    for (let number = 1; number <= EDITOR_EDITS; number++)
      calls.push(...(await build(original.replace(bodyEdit.before, `${bodyEdit.before} + ${number}`))));
    return calls;
  };
  const steps = {
    'First build': () => build(original),
    [`${EDITOR_EDITS} edits of a body`]: bodyEdits,
    'An edit of a signature': () => build(original.replace(signatureEdit.before, signatureEdit.after)),
    'That edit undone': () => build(original),
    Rebuild: () => build(original, true),
  };
  const rows: string[][] = [];
  for (const [name, step] of Object.entries(steps)) {
    const calls = await step();
    const { own, peak } = memoryOf(calls[0].pid);
    rows.push([name, megabytes(own), megabytes(peak), count(Math.max(...calls.map((each) => each.longestDelayMs)))]);
  }
  await call('dispose');
  close();
  const head = ['After', 'Resident MB', 'Peak so far, MB', "Longest delay of the host's thread, ms"];
  return markdownTable(`${count(sources)} sources in the extension host`, head, rows);
}

/** The projects take their edits in turn, so that whatever else the machine does slows both alike. */
async function measure(sizes: number[], edits: number) {
  const projects = [];
  for (const size of sizes) projects.push(await startProject(size));
  const sampleEvery = Math.ceil(edits / MEMORY_SAMPLES);
  for (let done = 1; done <= edits; done++) {
    for (const project of projects) await project.edit(done);
    if (done % sampleEvery !== 0 && done !== edits) continue;
    progress(`${done} of ${edits} edits`);
    for (const project of projects) project.sampleMemory(`${done} edits`);
  }
  progress('Resting');
  await sleep(REST_MS + SHRINKING_MS);
  for (const project of projects) project.sampleMemory('A minute later');
  for (const project of projects) project.close();
  return projects.map(({ measured }) => measured);
}

async function startProject(size: number) {
  progress(`First build of ${count(size)} sources`);
  const scratch = scratchFolder();
  const remove = releasing(() => removeFolder(scratch));
  const root = path.join(scratch, 'project');
  const { bodyEdit } = generateProject(root, size);
  const edited = path.join(root, bodyEdit.path);
  const original = fs.readFileSync(edited, 'utf8');
  const spelter = spelterIn(scratch);
  const first = spelter.build(root);
  const stateBytes = sum(filesUnder(path.join(root, STATE_FOLDER, 'modules')).map((file) => fs.statSync(file).size));
  const firstPeak = memoryOf(spelter.serverId()).peak;
  const nextBuild = spelter.watch(root);
  await nextBuild();
  const measured = {
    firstMs: first.ms,
    stateBytes,
    firstPeak,
    edits: [] as { ms: number; buildMs: number; ownMs: number }[],
    memory: [] as (ReturnType<typeof memoryOf> & { moment: string })[],
  };
  return {
    measured,
    /** Each text is new, so the cache holds no result for it. */
    async edit(number: number) {
      await sleep(PAUSE_MS);
      const start = performance.now();
      fs.writeFileSync(edited, original.replace(bodyEdit.before, `${bodyEdit.before} + ${number}`));
      const report = await nextBuild();
      const ms = performance.now() - start;
      if (compiledIn(report) !== 1) throw new Error(`An edit of one body compiled ${compiledIn(report)} sources.`);
      measured.edits.push({ ms, buildMs: report.ms, ownMs: report.ms - compilerMsOf(report) });
    },
    sampleMemory: (moment: string) => measured.memory.push({ moment, ...memoryOf(spelter.serverId()) }),
    close() {
      spelter.stop();
      remove();
    },
  };
}

function growthTable(sizes: number[], results: Measured[][]) {
  const ofEdits = (key: keyof Measured['edits'][number]) => (one: Measured) =>
    median(one.edits.map((edit) => edit[key]));
  const tenths = (ms: number) => ms.toFixed(1);
  const measures: [string, (one: Measured) => number, (value: number) => string][] = [
    ['First build, ms', (one) => one.firstMs, count],
    ['Saved state, MB', (one) => one.stateBytes, megabytes],
    ['Engine at its peak in the first build, MB', (one) => one.firstPeak, megabytes],
    ['Engine at its peak with the watcher, MB', (one) => one.memory.at(-1).peak, megabytes],
    ['Engine after the edits, MB', (one) => one.memory.at(-2).own, megabytes],
    ['One edit, from save to result, ms', ofEdits('ms'), tenths],
    ['The build in that, ms', ofEdits('buildMs'), tenths],
    ['The build less javac, ms', ofEdits('ownMs'), tenths],
  ];
  const rows = measures.map(([name, figureOf, format]) => {
    const pairs = results.map((pair) => pair.map(figureOf));
    const column = (at: number) => pairs.map((pair) => pair[at]);
    const ratios = pairs.map(([small, large]) => large / small);
    return [name, spread(column(0), format), spread(column(1), format), spread(ratios, times)];
  });
  const head = ['Measure', ...sizes.map((size) => `${count(size)} sources`), 'Ratio'];
  return markdownTable('Ten times the sources', head, rows);
}

function enduranceTable(sizes: number[], results: Measured[][]) {
  const moments = results[0][0].memory.map(({ moment }) => moment);
  const rows = sizes.flatMap((size, project) =>
    Object.entries({ Server: 'own', Worker: 'children' }).map(([name, key]) => {
      const at = (moment: number) => results.map((pair) => pair[project].memory[moment][key]);
      return [`${name}, ${count(size)} sources`, ...moments.map((_, moment) => spread(at(moment), megabytes))];
    }),
  );
  return markdownTable('Size over many edits', ['Resident MB', ...moments], rows);
}
