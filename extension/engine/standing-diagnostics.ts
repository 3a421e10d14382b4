import { inlinedFromOf, summariesOf } from '../compilers/diagnostics';
import type { Language } from '../model/api';
import { getOrCreate } from '../model/collections';
import type { Diagnostic } from '../model/diagnostic';
import type { Source } from '../model/source';
import type { ModuleState } from './module-state';

interface Warning {
  /** Its text, or the kind under which it is counted. */
  about: string;
  inlinedFrom?: string;
}

/** The warnings of the sources as they were last compiled, and what the compilers last said of no source. */
export function standingDiagnostics(state: ModuleState, superseded?: string[]): Diagnostic[] {
  const skipped = new Set(superseded);
  const sources = [...state.warnedSources]
    .filter(({ path }) => !skipped.has(path))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  const diagnostics = withoutRepeats(sources, (source) =>
    source.diagnostics.map((diagnostic) => ({
      diagnostic,
      about: diagnostic.message,
      inlinedFrom: inlinedFromOf(diagnostic),
    })),
  ).map(({ diagnostic }) => diagnostic);
  const counted = withoutRepeats(sources, (source) => source.counted.map((each) => ({ ...each, about: each.kind })));
  const notes = Object.entries((!superseded && state.summary?.notes) || {}).flatMap(([language, said]) =>
    state.hasSourcesIn(language as Language) ? said : [],
  );
  return [
    ...once(diagnostics).sort((a, b) => (a.path === b.path ? a.line - b.line : a.path < b.path ? -1 : 1)),
    ...notes,
    ...summariesOf(counted.map(({ kind }) => kind)),
  ];
}

/** A processor's warning with no position may stand for several sources. */
function once(diagnostics: Diagnostic[]): Diagnostic[] {
  const said = new Set<string>();
  return diagnostics.filter(({ path, message }) => path !== '' || (!said.has(message) && said.add(message)));
}

/**
 * In one run Scala 3 warns once of a place in inline code: where it is defined, or else where it is first expanded.
 * Sources of different runs each bring their own copy. The place goes by its source alone, since its line can move
 * while its callers are spared.
 */
function withoutRepeats<T extends Warning>(sources: Source[], warningsOf: (source: Source) => T[]): T[] {
  const all = sources.flatMap((source) => warningsOf(source).map((warning) => ({ path: source.path, warning })));
  const holders = new Map<string, string>();
  if (all.some(({ warning }) => warning.inlinedFrom !== undefined)) {
    for (const { path, warning } of all) if (!warning.inlinedFrom) holders.set(`${path} ${warning.about}`, path);
  }
  return all.flatMap(({ path, warning }) => {
    const holder = warning.inlinedFrom
      ? getOrCreate(holders, `${warning.inlinedFrom} ${warning.about}`, () => path)
      : path;
    return holder === path ? [warning] : [];
  });
}
