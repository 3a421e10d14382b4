import fs from 'node:fs';
import path from 'node:path';
import { progress } from '../parts/figures';
import { removeFolder } from '../parts/scratch';
import { compiledIn, compilerMsOf, failureIn, nodeStartMs, spelterIn } from '../parts/spelter';
import type { Corpus } from './corpus';
import { peerFor } from './peer';

export interface Workplace {
  corpus: Corpus;
  scratch: string;
  /** Its parent is the project's folder. */
  sourceFolder: string;
}

export interface Build {
  ms: number;
  /** A source counts once for each wave that it is in. */
  compiled: number;
  output: string;
  failure?: string;
  /** Spelter only: the time of the build in its report, and of the compilers in that. */
  reported?: { ms: number; compilerMs: number };
}

export interface Builder {
  /** `edited` are the files written since the last build. Only the floor is told by it what to do. */
  build(edited?: string[]): Promise<Build>;
  /** From the next build on. Only Spelter and Zinc have it. */
  useLibrariesOf?(corpus: Corpus): void;
  stop(): void;
}

export type ToolName = keyof typeof TOOLS;

export const TOOLS = {
  spelter: { label: 'Spelter', start: spelter },
  zinc: { label: 'Zinc', start: (place: Workplace) => peerFor(place, 'zinc', 'default') },
  'zinc-tuned': { label: 'Zinc, our flags', start: (place: Workplace) => peerFor(place, 'zinc', 'ours') },
  clean: { label: 'Clean compile', start: clean },
  floor: { label: 'Edited file only', start: floor },
} satisfies Record<string, { label: string; start: (place: Workplace) => Builder }>;

function spelter({ corpus, scratch, sourceFolder }: Workplace): Builder {
  const root = path.dirname(sourceFolder);
  const describe = ({ scala, module }: Corpus) => {
    const main = { sources: [path.basename(sourceFolder)], ...module };
    fs.writeFileSync(path.join(root, 'spelter.json'), JSON.stringify({ scala, modules: { main } }));
  };
  describe(corpus);
  const command = spelterIn(scratch);
  const nodeStart = nodeStartMs();
  return {
    async build() {
      const { ms, report } = command.attempt(root);
      return {
        ms: ms - nodeStart,
        compiled: compiledIn(report),
        output: path.resolve(root, report.modules[0].output),
        failure: failureIn(report),
        reported: { ms: report.ms, compilerMs: compilerMsOf(report) },
      };
    },
    useLibrariesOf: describe,
    stop: command.stop,
  };
}

function clean(place: Workplace): Builder {
  const { output, build, stop } = peerFor(place, 'bare', 'ours');
  return {
    build() {
      removeFolder(output);
      return build();
    },
    stop,
  };
}

function floor(place: Workplace): Builder {
  const { output, build, stop } = peerFor(place, 'bare', 'ours');
  return {
    async build(edited) {
      const alone = await build(edited);
      if (!alone.failure || !edited) return alone;
      // Nothing here recompiles what an edit made stale. The attempt's time is still a bound from below.
      progress(`  ${path.basename(edited[0])} does not compile alone. All is compiled again, off the clock.`);
      removeFolder(output);
      return { ...(await build()), ms: alone.ms, compiled: edited.length };
    },
    stop,
  };
}
