import { predictorOf } from '../invalidate/predict';
import { CONSTRUCTOR, HEADER, type ClassChange, type NameHash } from '../model/api';
import { groupBy } from '../model/collections';
import { SpelterError } from '../model/errors';
import type { Reason } from '../model/reason';
import type { ProjectAnalysis } from '../model/source';
import { code, count, fileNameOf, figure, listOf, mention, shortNameOf } from '../model/wording';
import { catalogueOf, type Definition } from './catalogue';
import { compareText, distinct, memoised } from './collections';
import { priceOf } from './times/prices';

/** What is supposed to change: every member in a source, every member of a class, or one name. */
export type Subject =
  | { kind: 'source'; path: string }
  | { kind: 'class'; className: string }
  | { kind: 'name'; className: string; name: string };

export interface Impact {
  subject: Subject;
  summary: string;
  /** Where the subject is defined. That source is compiled too, and is not among `sources`. */
  path: string;
  /** The next wave. Further ones follow only if compiling these changes their signatures too. */
  sources: { module: string; path: string; reason: Reason }[];
  /** What that wave would take. An estimate, absent until the modules have been compiled in this checkout. */
  ms?: number;
  /** How many more refer to the classes concerned. */
  spared: number;
  sourceCount: number;
}

export interface NameCost {
  className: string;
  name: string;
  module: string;
  path: string;
  /** How many other sources a change to it would compile, and about how long that would take. */
  sources: number;
  ms?: number;
}

/** Reads what a user typed: a source's path or the end of it, `Money`, `shop.Money.plus` or `Money#plus`. */
export function findSubject(analysis: ProjectAnalysis, text: string): Subject {
  const catalogue = catalogueOf(analysis);
  if (catalogue.entryAt(text)) return { kind: 'source', path: text };
  const paths = distinct(catalogue.entries.map(({ source }) => source.path)).filter((path) =>
    path.endsWith(`/${text}`),
  );
  const classesCalled = (name: string) =>
    catalogue.classes.has(name) ? [name] : [...catalogue.classes.keys()].filter((known) => known.endsWith(`.${name}`));
  const cut = text.includes('#') ? text.indexOf('#') : text.lastIndexOf('.');
  const name = text.slice(cut + 1);
  const owners = cut < 0 ? [...catalogue.classes.keys()] : classesCalled(text.slice(0, cut));
  const declares = (className: string) =>
    catalogue.definitionOf(className)?.api.names.some((known) => known.name === name);

  const [subject, ...rivals] =
    [
      paths.map((path): Subject => ({ kind: 'source', path })),
      classesCalled(text).map((className): Subject => ({ kind: 'class', className })),
      owners.filter(declares).map((className): Subject => ({ kind: 'name', className, name })),
    ].find((found) => found.length > 0) ?? [];
  if (subject === undefined) {
    throw new SpelterError(
      `No built source, class or member is called ${code(text)}. Give a path, or a name such as ${code('Money.plus')}.`,
    );
  }
  if (rivals.length > 0) {
    const spellings = [subject, ...rivals].map((found) => code(spellingOf(found)));
    throw new SpelterError(`${code(text)} could mean ${listOf(spellings, 6)}. Give one in full.`);
  }
  return subject;
}

/** What a change to the subject's signatures would compile, by the rules that a build follows. */
export function impactOf(analysis: ProjectAnalysis, subject: Subject): Impact {
  const catalogue = catalogueOf(analysis);
  const definitions = definitionsOf(analysis, subject);
  const entry = subject.kind === 'source' ? catalogue.entryAt(subject.path) : definitions[0]?.entry;
  if (entry === undefined)
    throw new SpelterError(`${code(spellingOf(subject))} is not part of the project as it was last built.`);

  const wanted = (name: NameHash) => (subject.kind === 'name' ? name.name === subject.name : isUsable(name));
  const sources = predicted(analysis, definitions, wanted);
  const taken = new Set(sources.map(({ path }) => path));
  const classNames = new Set(definitions.map(({ api }) => api.name));
  const referrers = catalogue.referencesTo(entry).filter(({ className }) => classNames.has(className));
  const spared = distinct(referrers.map(({ from }) => from.source.path)).filter((path) => !taken.has(path)).length;
  const sourceCount = catalogue.entries.length;

  const what =
    subject.kind === 'name'
      ? mention(subject.className, subject.name)
      : `every signature in ${code(subject.kind === 'source' ? fileNameOf(subject.path) : shortNameOf(subject.className))}`;
  const cost =
    sources.length === 0
      ? 'no other source'
      : `${figure(sources.length)} of the ${count(sourceCount - 1, 'other source')}`;
  const sparing =
    spared === 0 ? '' : `, and spare ${figure(spared)} that ${spared === 1 ? 'refers' : 'refer'} to its class`;
  return {
    subject,
    summary: `A change to ${what} would compile ${cost}${sparing}.`,
    path: entry.source.path,
    sources,
    ms: priceOf(analysis, sources),
    spared,
    sourceCount,
  };
}

/** The cost of each member of a source or a class, or of the whole project without a subject. Costliest first. */
export function nameCostsOf(analysis: ProjectAnalysis, subject?: Subject): NameCost[] {
  const definitions = subject ? definitionsOf(analysis, subject) : [...catalogueOf(analysis).classes.values()].flat();
  return definitions
    .flatMap((definition) => membersOf(definition).map((name) => costOfName(analysis, definition, name)))
    .sort((a, b) => b.sources - a.sources || compareText(`${a.className}.${a.name}`, `${b.className}.${b.name}`));
}

export function costOfName(analysis: ProjectAnalysis, definition: Definition, name: string): NameCost {
  const { entry, api } = definition;
  const users = usersOfName(analysis, definition, name);
  const cost = { sources: users.length, ms: priceOf(analysis, users) };
  return { className: api.name, name, module: entry.module.name, path: entry.source.path, ...cost };
}

/** The other sources that a change to it would compile. */
export function usersOfName(analysis: ProjectAnalysis, definition: Definition, name: string): Impact['sources'] {
  return predicted(analysis, [definition], (known) => known.name === name);
}

/** The other sources that these changes would compile, each once. */
export function nextWaveOf(
  analysis: ProjectAnalysis,
  changes: ClassChange[],
  compiled: ReadonlySet<string>,
): Impact['sources'] {
  const found = predictor(analysis)(changes).filter(({ source }) => !compiled.has(source));
  return [...groupBy(found, ({ module, source }) => `${module}\0${source}`).values()]
    .flatMap(([first]) => (first ? [{ module: first.module, path: first.source, reason: first.reason }] : []))
    .sort((a, b) => compareText(a.path, b.path));
}

/** The names that a class declares for others to use, and its constructor. */
export function membersOf({ api }: Definition): string[] {
  const usable = api.names.filter((name) => isUsable(name) && name.scope !== 'bytecode' && name.scope !== 'pattern');
  return distinct(usable.map(({ name }) => name));
}

const predictor = memoised(predictorOf);

function isUsable({ name, scope, marks }: NameHash): boolean {
  return (
    name !== HEADER &&
    scope !== 'macro' &&
    !marks?.includes('private') &&
    (name === CONSTRUCTOR || !/^<\w+>$/.test(name))
  );
}

function definitionsOf(analysis: ProjectAnalysis, subject: Subject): Definition[] {
  const catalogue = catalogueOf(analysis);
  if (subject.kind !== 'source') return catalogue.classes.get(subject.className) ?? [];
  const entry = catalogue.entryAt(subject.path);
  return entry?.source.classes.map((api) => ({ entry, api })) ?? [];
}

function predicted(
  analysis: ProjectAnalysis,
  definitions: Definition[],
  wanted: (name: NameHash) => boolean,
): Impact['sources'] {
  const changes = definitions.flatMap(({ entry, api }): ClassChange[] => {
    const names = api.names.filter(wanted).map((before) => ({
      name: before.name,
      scope: before.scope,
      before,
      after: before,
    }));
    const origin = { kind: 'source', module: entry.module.name, path: entry.source.path } as const;
    return names.length === 0 ? [] : [{ className: api.name, kind: 'changed', origin, names }];
  });
  return nextWaveOf(analysis, changes, new Set(definitions.map(({ entry }) => entry.source.path)));
}

function spellingOf(subject: Subject): string {
  if (subject.kind === 'source') return subject.path;
  return subject.kind === 'class' ? subject.className : `${subject.className}.${subject.name}`;
}
