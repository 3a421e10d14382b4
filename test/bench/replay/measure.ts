import fs from 'node:fs';
import path from 'node:path';
import { digest } from '../../../extension/classfile/digest';
import { filesUnder } from '../../../extension/store/walk';
import { median } from '../parts/figures';
import { releasing, removeFolder, scratchFolder } from '../parts/scratch';
import { type Corpus, writeSources } from './corpus';
import { type Build, TOOLS, type ToolName } from './tools';

/** One tool on one corpus. */
export interface Replay {
  first: Build;
  edits: Build[];
  /** The digest of each class file after the last edit. */
  classes?: Map<string, string>;
  noOpMs?: number;
  undo?: Build;
}

const NO_OPS = 9;
const CLEAN_SAMPLES = 3;

export async function replayOn(tool: ToolName, corpus: Corpus): Promise<Replay> {
  const { before, after, steps } = corpus;
  const scratch = scratchFolder();
  const remove = releasing(() => removeFolder(scratch));
  const sourceFolder = path.join(scratch, 'project/src');
  writeSources(sourceFolder, before);
  const builder = TOOLS[tool].start({ corpus, scratch, sourceFolder });
  const build = async (edited?: string[]) => {
    const done = await builder.build(edited);
    if (done.failure) throw new Error(`${TOOLS[tool].label} failed on ${corpus.name}: ${done.failure}`);
    return done;
  };
  const repeat = async (times: number) => {
    const builds: Build[] = [];
    while (builds.length < times) builds.push(await build());
    return builds;
  };
  try {
    const first = await build();
    if (tool === 'clean') {
      // Its time hardly depends on the edit, and one for each would take longer than all the rest.
      writeSources(sourceFolder, after, steps);
      const ms = median((await repeat(CLEAN_SAMPLES)).map((sample) => sample.ms));
      return { first, edits: steps.map(() => ({ ...first, ms })), classes: classesIn(first.output) };
    }
    const edits: Build[] = [];
    for (const step of steps) edits.push(await build(writeSources(sourceFolder, after, [step])));
    if (tool === 'floor') return { first, edits };
    const classes = classesIn(first.output);
    const noOpMs = median((await repeat(NO_OPS)).map(({ ms }) => ms));
    return { first, edits, classes, noOpMs, undo: await build(writeSources(sourceFolder, before, steps)) };
  } finally {
    builder.stop();
    remove();
  }
}

function classesIn(output: string) {
  const files = filesUnder(output).filter((file) => file.endsWith('.class'));
  return new Map(files.map((file) => [path.relative(output, file), digest(fs.readFileSync(file))]));
}
