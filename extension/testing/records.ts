// What earlier runs of tests have left in the state folder. Losing any of it only makes more suites run.
import path from 'node:path';
import { shortDigest } from '../classfile/digest';
import type { SuiteReport } from '../model/tests';
import { STATE_FOLDER, stateFolder, TESTS_FOLDER } from '../store/layout';
import { readSealed, writeSealed } from '../store/sealed-file';
import type { Input, Observation } from './inputs';
import type { Found } from './protocol';

export interface Pass extends Observation {
  /** The `key` of its set-up. */
  setup: string;
  ms: number;
}

export interface SuiteRecord {
  hasFailedLast: boolean;
  /** The latest first. Earlier ones hold again when a branch is revisited. */
  passes: Pass[];
}

export interface Discovery {
  key: string;
  inputs: Input[];
  suites: Found[];
}

export class Stored<T> {
  private readonly name: string;

  constructor(
    private readonly root: string,
    ...key: string[]
  ) {
    this.name = shortDigest(JSON.stringify(key));
  }

  read(): T | undefined {
    return readSealed(path.join(this.root, STATE_FOLDER, TESTS_FOLDER, this.name))?.batches[0]?.[0] as T | undefined;
  }

  write(value: T): void {
    writeSealed(path.join(stateFolder(this.root), TESTS_FOLDER, this.name), [[value]]);
  }
}

export function recordOf(root: string, module: string, suite: string): Stored<SuiteRecord> {
  return new Stored(root, 'suite', module, suite);
}

export function discoveryOf(root: string, module: string): Stored<Discovery> {
  return new Stored(root, 'discovery', module);
}

export function withoutDetails(suite: SuiteReport): SuiteReport {
  return { ...suite, tests: [], output: undefined };
}

/** Each as the last run that it matched left it, without details. */
export function lastSuitesOf(root: string): Stored<SuiteReport[]> {
  return new Stored(root, 'last');
}
