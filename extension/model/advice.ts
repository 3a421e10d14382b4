import type { QuickFix } from './diagnostic';

/** One change that would make builds quicker. Its sentences hold code in backticks. */
export interface Advice {
  /** The same for as long as the advice stands. */
  id: string;
  kind:
    | 'inferred-type'
    | 'constant'
    | 'inline-body'
    | 'macro-reach'
    | 'split-source'
    | 'module-order'
    | 'setup'
    | 'output'
    | 'strategy';
  /** Empty, with line 0, for advice on no file. */
  path: string;
  line: number;
  subject?: { className: string; name: string };
  /** The evidence, and what to do. */
  finding: string;
  cure: string;
  /** The compilations that it would spare each time, and an estimate of their time. */
  sources: number;
  savedMs?: number;
  /** When that is saved, such as `per edit of its value`. */
  per: string;
  /** How often there has been occasion: git's recent commits to the file, or builds in the history. */
  occasions?: { count: number; of: number; unit: 'commit' | 'build' };
  fix?: QuickFix;
  isDismissed: boolean;
}
