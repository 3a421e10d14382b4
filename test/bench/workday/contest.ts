import fs from 'node:fs';
import path from 'node:path';
import { getOrCreate } from '../../../extension/model/collections';
import { releasing, removeFolder, scratchFolder } from '../parts/scratch';
import { type Corpus, writeSources } from '../replay/corpus';
import { type Build, type Builder, TOOLS, type Workplace } from '../replay/tools';
import type { Edit } from './project';

const RIVALS = ['spelter', 'zinc'] as const;

export type Rival = (typeof RIVALS)[number];
/** One edit, as each tool built it. */
export type Pair = Record<Rival, Build>;

/** Spelter and Zinc, each with a copy of a corpus. They take each edit in turn, so the machine's noise is shared. */
export class Contest {
  /** By the name of the edit. */
  readonly samples = new Map<string, Pair[]>();
  private readonly rivals: { name: Rival; place: Workplace; builder: Builder; remove: () => void }[];

  constructor(private readonly corpus: Corpus) {
    this.rivals = RIVALS.map((name) => {
      const scratch = scratchFolder();
      const remove = releasing(() => removeFolder(scratch));
      const place = { corpus, scratch, sourceFolder: path.join(scratch, 'project/src') };
      writeSources(place.sourceFolder, corpus.before);
      return { name, place, builder: TOOLS[name].start(place), remove };
    });
  }

  /** Builds an edit off the clock. */
  async prepare(edit: Edit = {}) {
    await this.build('an edit in between', edit, false);
  }

  async time(name: string, edit: Edit = {}, { fails = false } = {}) {
    getOrCreate(this.samples, name, () => []).push(await this.build(name, edit, fails));
  }

  useLibrariesOf(corpus: Corpus) {
    for (const { builder } of this.rivals) builder.useLibrariesOf(corpus);
  }

  /** What the tools have saved stays. They start again within their next build's time. */
  restart() {
    for (const rival of this.rivals) {
      rival.builder.stop();
      rival.builder = TOOLS[rival.name].start(rival.place);
    }
  }

  end() {
    for (const { builder, remove } of this.rivals) {
      builder.stop();
      remove();
    }
  }

  private async build(edited: string, edit: Edit, fails: boolean) {
    const pair: Partial<Pair> = {};
    // The second runs while the first one's JVM may still compile its own code. A fixed order could favour one.
    for (const { name, place, builder } of Math.random() < 0.5 ? this.rivals : this.rivals.toReversed()) {
      for (const [source, text] of Object.entries(edit)) {
        const file = path.join(place.sourceFolder, source);
        if (text === null) fs.rmSync(file);
        else fs.writeFileSync(file, text);
      }
      const { failure } = (pair[name] = await builder.build());
      if (fails !== (failure !== undefined)) {
        throw new Error(
          `${this.corpus.name}, ${edited}: ${TOOLS[name].label} ${fails ? 'passed' : `failed: ${failure}`}`,
        );
      }
    }
    return pair as Pair;
  }
}
