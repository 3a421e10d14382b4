// What the JVM of `spelter.testing.Main` is asked, and what it tells.
import type { TestResult } from '../model/tests';

export const PLATFORM = 'junit-platform';

interface Settings {
  /** Classes of `sbt.testing.Framework`. Those that are not on the classpath don't count. */
  frameworks: string[];
  frameworkArguments: Record<string, string[]>;
  tags: string[];
  excludedTags: string[];
}

/** To find the suites among classes, by binary name, or to run one. */
export type Order = Settings &
  ({ candidates: string[]; platformCandidates: string[] } | (Pick<Found, 'framework'> & { suite: string }));

export interface Found {
  name: string;
  /** `PLATFORM`, or one of `frameworks`. */
  framework: string;
}

export type Seen = [
  kind: 'read' | 'stat' | 'probe' | 'list' | 'write' | 'run' | 'variable' | 'connect',
  subject: string,
];

export type TestEvent =
  | ({ kind: 'found' } & Found)
  | { kind: 'started'; name: string }
  | ({ kind: 'finished' } & TestResult)
  | { kind: 'ended'; accesses: Seen[] };
