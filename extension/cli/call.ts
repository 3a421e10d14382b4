import type { Environment } from '../model/project';
import type { Launch } from '../project/tools/launch';

/** One use of the `spelter` command, with all that it takes from its process. */
export interface Call {
  argv: string[];
  cwd: string;
  env: Environment;
  /** When the process began, in milliseconds since 1970. */
  askedAt?: number;
  /** The width of standard output and of standard error, where each is a terminal. */
  terminal: { out?: number; err?: number };
}

export interface Streams {
  out: (data: string | Uint8Array) => void;
  err: (data: string | Uint8Array) => void;
}

export interface Outcome {
  status: number;
  /** A program to run next in the caller's own terminal. Its exit status becomes the command's. */
  launch?: Launch;
}

/** Registers what to do on Ctrl-C. */
export type OnInterrupt = (cancel: () => void) => void;
