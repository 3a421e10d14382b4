import type { Advice } from './advice';
import type { BuildReport, BuildSummary } from './report';
import type { ProjectAnalysis } from './source';

/** What is on record about one project, wherever it is kept: under `.spelter/`, or inside a report. */
export interface Records {
  analysis(): Promise<ProjectAnalysis>;
  /** Newest first. */
  builds(): BuildSummary[];
  build(id: number): BuildReport | undefined;
  /** The lines of a source as it is now, or nothing if it can't be read. A report keeps only those that it cites. */
  lines(path: string): readonly (string | undefined)[] | undefined;
  churn(): Promise<Churn | undefined>;
  /** The ids of the advice that the user has put away. */
  dismissed(): string[];
  /** A report has neither sources nor git to work it out from, and brings it along. */
  advice?: Advice[];
}

/** How many of git's latest `commits` changed each file. */
export interface Churn {
  commits: number;
  counts: ReadonlyMap<string, number>;
}
