import type { ClassApi } from '../model/api';
import { groupBy, getOrCreate } from '../model/collections';
import type { ModuleAnalysis, ProjectAnalysis, Source } from '../model/source';
import { memoised } from './collections';

/** A source in its module. */
export interface Entry {
  /** Its place in `Catalogue.entries`. */
  index: number;
  module: ModuleAnalysis;
  source: Source;
  packageName: string;
}

export interface Definition {
  entry: Entry;
  api: ClassApi;
}

/** An edge from a source to a class of another source, or of a library. */
export interface Reference {
  from: Entry;
  className: string;
  inherits: boolean;
  to?: Entry;
  library?: string;
}

/** An analysis, indexed for questions. Each index is made when first needed, as most questions need few. */
export class Catalogue {
  readonly entries: Entry[] = [];
  private readonly outgoing = new Map<Entry, Reference[]>();
  private indexes: {
    paths?: Map<string, Entry[]>;
    classes?: Map<string, Definition[]>;
    incoming?: Map<Entry | undefined, Reference[]>;
  } = {};

  constructor(readonly analysis: ProjectAnalysis) {
    for (const module of analysis.modules) {
      for (const path of [...module.sources.keys()].sort()) {
        const source = module.sources.get(path);
        if (source) this.entries.push({ index: this.entries.length, module, source, packageName: packageOf(source) });
      }
    }
  }

  /** Two modules may share a source: without `module`, this gives the first. */
  entryAt(path: string, module?: string): Entry | undefined {
    const found = (this.indexes.paths ??= groupBy(this.entries, ({ source }) => source.path)).get(path);
    return found?.find((entry) => entry.module.name === module) ?? found?.[0];
  }

  get classes(): ReadonlyMap<string, Definition[]> {
    return (this.indexes.classes ??= groupBy(
      this.entries.flatMap((entry) => entry.source.classes.map((api) => ({ entry, api }))),
      ({ api }) => api.name,
    ));
  }

  /** The class as a module sees it: its own, or else one from upstream. */
  definitionOf(className: string, from?: ModuleAnalysis): Definition | undefined {
    const found = this.classes.get(className) ?? [];
    if (from === undefined) return found[0];
    return (
      found.find(({ entry }) => entry.module === from) ??
      found.find(({ entry }) => from.upstream.includes(entry.module.name))
    );
  }

  referencesFrom(from: Entry): Reference[] {
    return getOrCreate(this.outgoing, from, () =>
      from.source.refers.flatMap((className): Reference[] => {
        const inherits = from.source.inherits.includes(className);
        const to = this.definitionOf(className, from.module)?.entry;
        if (to) return to === from ? [] : [{ from, className, inherits, to }];
        const origin = from.module.externals.get(className)?.origin;
        return origin?.kind === 'library' ? [{ from, className, inherits, library: origin.path }] : [];
      }),
    );
  }

  referencesTo(entry: Entry): Reference[] {
    return (this.indexes.incoming ??= groupBy(this.references(), ({ to }) => to)).get(entry) ?? [];
  }

  *references(): Generator<Reference> {
    for (const entry of this.entries) yield* this.referencesFrom(entry);
  }
}

export const catalogueOf = memoised((analysis: ProjectAnalysis) => new Catalogue(analysis));

function packageOf({ classes, scope }: Source): string {
  return classes[0]?.packageName ?? scope.packages.reduce((a, b) => (b.length > a.length ? b : a), '');
}
