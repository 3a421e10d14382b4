import fc from 'fast-check';
import type { Engine } from '../../extension/engine/engine';
import type { Strategy } from '../../extension/model/project';
import { sameFiles, type Files } from '../support/project-files';
import { scenarioOf } from './scenario';
import { shrink } from './shrink';
import { oneIn, type Pick, type Subject } from './subject';
import { Trial } from './trial';

export interface Search {
  engine: Engine;
  start: (pick: Pick) => Subject;
  seed: number;
  /** How many edits to check, and how many of them to make to one program. */
  edits: number;
  editsPerProgram: number;
  strategy?: Strategy;
  shrinkMs: number;
  /** Called after each program. */
  onProgress?: (findings: Findings) => void;
}

export interface Findings {
  edits: number;
  /** Of the edits, those after which a clean build passed, and those that compiled a source that they hadn't touched. */
  compiling: number;
  rippling: number;
  failure?: { differences: string[]; scenario: string };
}

/** Edits programs at random until an incremental build differs from a clean one, or enough edits have passed. */
export async function search(options: Search): Promise<Findings> {
  const findings: Findings = { edits: 0, compiling: 0, rippling: 0 };
  let failing: Files[] | undefined;
  const property = fc.asyncProperty(fc.gen(), async (draw) => {
    const pick: Pick = (items) => items[draw(fc.nat, items.length - 1)];
    if (isEnough(findings, options.edits)) return true;
    failing = await walk(options, pick, findings);
    options.onProgress?.(findings);
    return failing === undefined;
  });
  // The spare runs make up for programs that don't compile to begin with.
  const numRuns = 10 + 4 * Math.ceil(options.edits / options.editsPerProgram);
  const { errorInstance } = await fc.check(property, {
    seed: options.seed,
    numRuns,
    unbiased: true,
    endOnFailure: true,
  });
  if (failing) return { ...findings, failure: await reduce(options, failing) };
  if (errorInstance) throw errorInstance;
  return findings;
}

/** A search among programs that don't compile would prove little. In a short one, chance alone can break most. */
function isEnough({ edits, compiling }: Findings, wanted: number) {
  return edits >= wanted && compiling > wanted / 2;
}

/** Gives the history that led to a difference, if there was one. */
async function walk({ engine, strategy, start, edits, editsPerProgram }: Search, pick: Pick, findings: Findings) {
  const trial = new Trial(engine, { strategy });
  try {
    let current = start(pick);
    const history = [current.files];
    const sound = [current];
    if (!(await trial.step(current.files)).compiles) return undefined;

    while (history.length <= editsPerProgram && !isEnough(findings, edits)) {
      const next = successorOf(current, sound, pick);
      if (sameFiles(next.files, current.files)) continue;
      current = next;
      history.push(current.files);
      const { compiles, rippled, differences } = await trial.step(current.files);
      if (differences.length > 0) return history;
      if (compiles) sound.push(current);
      findings.edits++;
      findings.compiling += Number(compiles);
      findings.rippling += Number(rippled);
    }
    return undefined;
  } finally {
    trial.dispose();
  }
}

/** What people do next: edit on, go back to an earlier state, or mend what they broke while making the next edit. */
function successorOf(current: Subject, sound: Subject[], pick: Pick) {
  if (oneIn(pick, 12)) return pick(sound);
  return (oneIn(pick, 6) ? current : sound.at(-1)!).edited(pick).subject;
}

async function reduce({ engine, strategy, shrinkMs }: Search, failing: Files[]) {
  const fails = async (history: Files[]) => {
    const trial = new Trial(engine, { strategy });
    try {
      for (const files of history.slice(0, -1)) await trial.pass(files);
      return (await trial.step(history.at(-1)!)).differences.length > 0;
    } finally {
      trial.dispose();
    }
  };
  const history = await shrink(failing, fails, Date.now() + shrinkMs);

  const trial = new Trial(engine, { strategy });
  try {
    const steps = [];
    for (const files of history) steps.push({ files, ...(await trial.step(files)) });
    return { differences: steps.at(-1)!.differences, scenario: scenarioOf(steps) };
  } finally {
    trial.dispose();
  }
}
