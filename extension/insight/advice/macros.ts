// Code that runs at compile time for much of a project, so that an edit to it compiles all of that.
import { classNameOf, decodeOperators } from '../../model/class-names';
import { getOrCreate, groupBy } from '../../model/collections';
import { parseInput } from '../../model/compile-time';
import { capitalised, count, figure, mention } from '../../model/wording';
import { catalogueOf, type Entry } from '../catalogue';
import { declarationLine } from '../declaration';
import { priceOf } from '../times/prices';
import { type Evidence, type Finding, MIN_USERS, occasionsOf } from './finding';

/** The share of a project's sources from which on a macro reaches far. */
const LARGE_PART = 0.1;

/** One finding for each source that holds such code, on its method that reaches furthest. */
export function findFarReachingMacros(evidence: Evidence): Finding[] {
  const catalogue = catalogueOf(evidence.analysis);
  const reach = new Map<string, Set<Entry>>();
  for (const entry of catalogue.entries) {
    for (const { kind, subject } of entry.source.expansions?.flatMap(({ inputs }) => inputs.map(parseInput)) ?? [])
      if (kind === 'run') getOrCreate(reach, subject, () => new Set<Entry>()).add(entry);
  }
  const methods = [...reach].flatMap(([method, entries]) => {
    const [owner = '', name = ''] = method.split('#');
    const definition = catalogue.definitionOf(classNameOf(owner));
    const users = [...entries].filter((entry) => entry !== definition?.entry);
    const isFar = users.length >= Math.max(MIN_USERS, catalogue.entries.length * LARGE_PART);
    const isWritten = definition?.api.names.some(
      (each) => each.name === decodeOperators(name) && each.scope !== 'bytecode',
    );
    return definition && isFar && isWritten && !name.startsWith('<')
      ? [{ definition, name: decodeOperators(name), users }]
      : [];
  });
  return [...groupBy(methods, ({ definition }) => definition.entry.source.path)].flatMap(([path, own]): Finding[] => {
    const [furthest] = own
      .map(({ users, ...method }) => {
        const sources = users.map(({ module, source }) => ({ module: module.name, path: source.path }));
        const line = declarationLine(evidence.lines(path), method.definition.api.name, method.name);
        return { ...method, line, sources: sources.length, savedMs: priceOf(evidence.analysis, sources) };
      })
      .filter(({ line }) => line > 0)
      .sort((a, b) => (b.savedMs ?? 0) - (a.savedMs ?? 0) || b.sources - a.sources || a.line - b.line);
    if (!furthest) return [];
    const { definition, name, line, sources, savedMs } = furthest;
    const className = definition.api.name;
    const share = `${figure(sources)} of the ${count(catalogue.entries.length, 'source')}`;
    return [
      {
        kind: 'macro-reach',
        key: path,
        path,
        line,
        subject: { className, name },
        finding: `${capitalised(mention(className, name))} runs at compile time for ${share}, so an edit to it compiles them all.`,
        cure: 'Move what can wait until run time into a method that the macro’s expansion calls.',
        sources,
        savedMs,
        per: 'per edit of what was moved',
        occasions: occasionsOf(path, evidence),
      },
    ];
  });
}
