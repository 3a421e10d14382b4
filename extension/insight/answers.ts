import type { Advice } from '../model/advice';
import type { BuildSummary } from '../model/report';
import type { Cycle } from './cycles';
import type { Observed, Predicted } from './hot-spots';
import type { Impact } from './impact';
import type { Question } from './questions';
import type { Comparison } from './times/comparison';
import type { GraphView } from './views/graph';
import type { Hashes, NamesView, UsersView } from './views/names';
import type { Overview } from './views/overview';
import type { Hit } from './views/search';
import type { Timeline } from './views/timeline';
import type { WavesView } from './views/waves';
import type { WhyView } from './views/why';

/** The answer to each type of question. */
export interface Answers {
  history: BuildSummary[];
  /** What set the build off, in a few words. */
  caption: string;
  overview: Overview;
  waves: WavesView;
  names: NamesView;
  users: UsersView;
  hashes: Hashes;
  why: WhyView;
  /** The latest build before the given one that compiled the source, if the history has one. */
  'last-compiled': number | null;
  /** One sentence on what the build meant for the selection. */
  summary: string;
  /** Null for what is not in the project now, such as a library's class. `total` counts the sources before the limit. */
  impact: (Impact & { total: number }) | null;
  search: Hit[];
  graph: GraphView;
  predicted: Predicted;
  observed: Observed;
  cycles: (Cycle & { size: number })[];
  advice: Advice[];
  timeline: Timeline;
  comparison: Comparison;
  /** The text of a file for Perfetto. */
  trace: string;
  /** The source and the line that declare the selection. An empty `path` in the question is looked up. */
  locate: { path: string; line: number };
  /** All the records, encoded for a report. */
  snapshot: string;
}

export type Ask = <Q extends Question>(question: Q) => Promise<Answers[Q['type']]>;
