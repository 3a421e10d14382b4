import fs from 'node:fs';
import path from 'node:path';
import { digest } from '../../../extension/classfile/digest';
import { filesUnder } from '../../../extension/store/walk';
import { median } from '../parts/figures';
import { releasing, removeFolder, scratchFolder } from '../parts/scratch';
import { type Corpus, writeSources } from './corpus';
import { type Build, type Builder, TOOLS, type ToolName } from './tools';

/** One tool on one corpus. */
export interface Replay {
  first: Build;
  edits: Build[];
  /** How many class files differ from a clean compile's after the last edit. */
  wrong?: number;
  noOpMs?: number;
  undo?: Build;
}

const NO_OPS = 9;
const CLEAN_SAMPLES = 3;

/** The digest of each class file. */
export type Classes = Map<string, string>;

/** What the bare compilers make of the sources after the last edit. */
export function cleanClassesOf(corpus: Corpus): Promise<Classes> {
  return using('clean', corpus, async (build, sourceFolder) => {
    writeSources(sourceFolder, corpus.after, corpus.steps);
    return classesIn((await build()).output);
  });
}

export function replayOn(tool: ToolName, corpus: Corpus, expected: Classes): Promise<Replay> {
  const { before, after, steps } = corpus;
  return using(tool, corpus, async (build, sourceFolder) => {
    const repeat = async (times: number) => {
      const builds: Build[] = [];
      while (builds.length < times) builds.push(await build());
      return builds;
    };
    const first = await build();
    if (tool === 'clean') {
      // Its time hardly depends on the edit, and one for each would take longer than all the rest.
      writeSources(sourceFolder, after, steps);
      const ms = median((await repeat(CLEAN_SAMPLES)).map((sample) => sample.ms));
      return { first, edits: steps.map(() => ({ ...first, ms })) };
    }
    const edits: Build[] = [];
    for (const step of steps) edits.push(await build(writeSources(sourceFolder, after, [step])));
    if (tool === 'floor') return { first, edits };
    const wrong = wrongAmong(classesIn(first.output), expected, corpus);
    const noOpMs = median((await repeat(NO_OPS)).map(({ ms }) => ms));
    return { first, edits, wrong, noOpMs, undo: await build(writeSources(sourceFolder, before, steps)) };
  });
}

/** Gives `work` the tool, in a scratch folder with the earlier release. A build that fails throws. */
async function using<T>(
  tool: ToolName,
  corpus: Corpus,
  work: (build: Builder['build'], sourceFolder: string) => Promise<T>,
) {
  const scratch = scratchFolder();
  const remove = releasing(() => removeFolder(scratch));
  const sourceFolder = path.join(scratch, 'project/src');
  writeSources(sourceFolder, corpus.before);
  const builder = TOOLS[tool].start({ corpus, scratch, sourceFolder });
  const build = async (edited?: string[]) => {
    const done = await builder.build(edited);
    if (done.failure) throw new Error(`${TOOLS[tool].label} failed on ${corpus.name}: ${done.failure}`);
    return done;
  };
  try {
    return await work(build, sourceFolder);
  } finally {
    builder.stop();
    remove();
  }
}

/** Class files that a clean compile lacks or has besides. Only javac's bytes are the same however a build is split. */
function wrongAmong(found: Classes, expected: Classes, { scala }: Corpus) {
  const differs = (file: string) =>
    scala ? expected.has(file) !== found.has(file) : expected.get(file) !== found.get(file);
  return [...new Set([...expected.keys(), ...found.keys()])].filter(differs).length;
}

function classesIn(output: string) {
  const files = filesUnder(output).filter((file) => file.endsWith('.class'));
  return new Map(files.map((file) => [path.relative(output, file), digest(fs.readFileSync(file))]));
}
