import type { BuildReport } from './report';

/** What `spelter test --json` prints. */
export interface TestReport {
  ok: boolean;
  build: BuildReport;
  /** Every suite that matches, run or not. None if the build failed. */
  suites: SuiteReport[];
  /** Of finding, choosing and running suites, without the build. */
  ms: number;
}

export interface SuiteReport {
  /** Its class, qualified. */
  name: string;
  module: string;
  /** Its source. */
  path: string;
  outcome: 'passed' | 'failed' | 'spared';
  /** Why it ran. */
  reasons: SuiteReason[];
  /** None if it was spared. */
  tests: TestResult[];
  /** For a spared suite, what its passing run took. */
  ms: number;
  /** How many classes of the project, and other files, it was seen to read. */
  used: number;
  /** What it printed. The middle of a long text is left out. */
  output?: string;
}

export interface TestResult {
  name: string;
  outcome: 'passed' | 'failed' | 'skipped';
  ms: number;
  message?: string;
  stack?: string;
  expected?: string;
  actual?: string;
  /** The innermost place of the stack that lies in the module of tests. */
  at?: { path: string; line: number };
}

export type SuiteReason =
  | { kind: 'new' | 'failed-last' | 'asked' | 'setup' }
  | {
      kind: 'changed';
      what: 'class' | 'resource' | 'file' | 'folder' | 'variable';
      name: string;
      how: 'changed' | 'appeared' | 'went';
      /** A class's source. */
      path?: string;
    }
  | Unobserved;

/** Something that a suite did, and whose inputs can't be seen. */
export interface Unobserved {
  kind: 'unobserved';
  what: 'process' | 'native-code' | 'network' | 'changing-file';
  name: string;
}
