// The class-file reader against ASM and javap, and a jar update against packing anew, each in the same run.
// npm run build && npm run bench:class-files -- [RUNS]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Jar } from '../../extension/archive/jar';
import { RuntimeImage } from '../../extension/archive/runtime-image';
import { findJdk } from '../../extension/compilers/jdk';
import { libraryJar } from '../support/libraries';

const ROOT = path.resolve(import.meta.dirname, '../..');
const RUNS = Number(process.argv[2] ?? 5);
const ASM = '9.9.1';

const jdk = findJdk(process.env);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-bench-'));
const rows = [];
try {
  await readers();
  await jarUpdate();
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
console.log(`Medians of ${RUNS} runs; ${os.availableParallelism()} cores, Node ${process.version}, JDK ${jdk.version}`);
console.table(rows);
if (rows.some((row) => row['times as fast'] < row.target)) process.exitCode = 1;

async function readers() {
  const asm = [await libraryJar(`org.ow2.asm:asm:${ASM}`), await libraryJar(`org.ow2.asm:asm-util:${ASM}`)];
  const classpath = [scratch, ...asm].join(path.delimiter);
  run(jdk.tool('javac'), '-cp', classpath, '-d', scratch, path.join(import.meta.dirname, 'class-files/AsmApi.java'));
  const guava = await libraryJar('com.google.guava:guava:33.5.0-jre');
  const subjects = [
    { name: 'Guava', location: guava, entries: Jar.openSync(guava).entries, javap: ['-cp', guava] },
    {
      name: 'java.base',
      location: 'jrt:/java.base',
      entries: new RuntimeImage(jdk.home).classesOf('java.base'),
      javap: ['--module', 'java.base'],
    },
  ];
  for (const { name, location, entries, javap } of subjects) {
    const inspect = (...flags) => run(process.execPath, path.join(ROOT, 'dist/cli.js'), 'inspect', location, ...flags);
    const classes = [...entries.keys()].flatMap((entry) => /^([^-]*)\.class$/.exec(entry)?.[1] ?? []);
    const withAsm = () => run(jdk.tool('java'), '-cp', classpath, 'AsmApi', location);
    compare(`API of ${name}`, 'ASM', 1, () => inspect('--api'), withAsm);
    compare(`listing of ${name}`, 'javap -c -p', 2, inspect, () =>
      run(jdk.tool('javap'), '-c', '-p', ...javap, ...classes),
    );
  }
}

/** In this process, as in a build. It is bundled first, since the test runner's module wrappers slow every call. */
async function jarUpdate() {
  const { buildSync } = await import('esbuild');
  const { createRequire } = await import('node:module');
  const outfile = path.join(scratch, 'archive.cjs');
  const stdin = {
    contents: "export * from './jar-editor'; export * from './write-jar';",
    resolveDir: path.join(ROOT, 'extension/archive'),
  };
  buildSync({ stdin, outfile, bundle: true, platform: 'node' });
  const { JarEditor, writeJar } = createRequire(outfile)(outfile);

  const guava = Jar.openSync(await libraryJar('com.google.guava:guava:33.5.0-jre'));
  const classes = [...guava.entries.keys()]
    .filter((name) => name.endsWith('.class'))
    .map((name) => [name, guava.read(name)]);
  const files = new Map(
    Array.from({ length: 20_000 }, (_, i) => {
      const [name, bytes] = classes[i % classes.length];
      return [`copy${Math.floor(i / classes.length)}/${name}`, bytes];
    }),
  );
  const jar = path.join(scratch, 'updated.jar');
  writeJar(jar, files);
  let edits = 0;
  const update = () => {
    const editor = JarEditor.open(jar);
    editor.put(`copy5/${classes[0][0]}`, classes[++edits][1]);
    editor.commit();
  };
  const pack = () => writeJar(path.join(scratch, 'packed.jar'), files);
  compare('one class of 20,000', 'packing anew', 10, update, pack);

  // The mean over a long run takes in the compactions, which a median hides.
  const UPDATES = 100;
  const mean = timed(() => Array.from({ length: UPDATES }, update)) / UPDATES;
  record(`the same, mean of ${UPDATES}`, 'packing anew', 10, mean, rows.at(-1)['peer, ms']);
}

/** The two take turns, so that a change in the machine's load meets both. */
function compare(task, peer, target, ours, theirs) {
  const turns = Array.from({ length: RUNS }, () => [timed(ours), timed(theirs)]);
  const median = (side) => turns.map((turn) => turn[side]).sort((a, b) => a - b)[RUNS >> 1];
  record(task, peer, target, median(0), median(1));
}

function record(task, peer, target, ours, theirs) {
  const ratio = Number((theirs / ours).toFixed(2));
  rows.push({
    task,
    'Spelter, ms': Math.round(ours),
    peer,
    'peer, ms': Math.round(theirs),
    'times as fast': ratio,
    target,
  });
}

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function run(command, ...args) {
  execFileSync(command, args, { stdio: ['ignore', 'ignore', 'inherit'] });
}
