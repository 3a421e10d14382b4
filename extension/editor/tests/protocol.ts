import type { SuiteReport } from '../../model/tests';
import type { Use } from '../project-tools/protocol';

export type SuiteEntry = Pick<SuiteReport, 'name' | 'module' | 'path'>;

export type TestProgress = { kind: 'suite-started'; suite: SuiteEntry } | { kind: 'suite-ended'; suite: SuiteReport };

/** What the Testing view asks of the engine's thread. */
export interface TestMethods {
  /** Those of the last run, from the editor or a terminal. It starts nothing. */
  knownSuites: { params: Use; result: SuiteEntry[] };
  /** Each suite comes as progress when it has run. The result has them all, without their tests. */
  test: { params: Use & { patterns: string[]; all: boolean }; result: SuiteReport[] };
}
