// Makes classes, sources and modules by hand, and runs one rule of the table on them.
import { describe } from 'vitest';
import type { MethodCode } from '../../../extension/classfile/method-code';
import { hashNames, type Definition } from '../../../extension/classfile/name-table';
import { spellingOf } from '../../../extension/compilers/spelling';
import { diffClass } from '../../../extension/invalidate/class-change';
import type { ClassIndex } from '../../../extension/invalidate/class-index';
import { Graph } from '../../../extension/invalidate/graph';
import { RULE_NAMES, RuleSet, type RuleName } from '../../../extension/invalidate/rules';
import type { Changes, FailedWave, ModuleFacts, Stages } from '../../../extension/invalidate/stages';
import { HEADER, type ClassApi, type Language, type Origin } from '../../../extension/model/api';
import { ownerOf, simpleNameOf } from '../../../extension/model/class-names';
import { groupBy, sortedSet } from '../../../extension/model/collections';
import type { Conduct, Observation, SharedCode } from '../../../extension/model/compile-time';
import type { Declaration } from '../../../extension/model/declarations';
import type { Invalidation } from '../../../extension/model/reason';
import type { Scope, Source } from '../../../extension/model/source';
import { groupUses, IN_SCOPE, type Use } from '../../../extension/model/uses';

export const MODULE = 'app';

export function member(name: string, signature: string, more: Partial<Definition> = {}): Definition {
  return { name, signature, scope: 'regular', isStatic: false, ...more };
}

export function header(signature: string, more: Partial<Definition> = {}): Definition {
  return member(HEADER, signature, more);
}

export const javaClass = classIn('java');
export const scalaClass = classIn('scala');

/** A class gets a plain header unless `members` has one. */
function classIn(language: Language) {
  return (name: string, members: Definition[] = [], more: Partial<ClassApi> = {}): ClassApi => ({
    name,
    packageName: ownerOf(name),
    language,
    placement: simpleNameOf(name) === 'package' ? 'package-members' : 'top-level',
    parents: [],
    objectParents: [],
    names: hashNames(members.some((each) => each.name === HEADER) ? members : [header('class'), ...members]),
    ...more,
  });
}

type Facts = Partial<Omit<Source, 'uses' | 'scope'>> & {
  uses?: [owner: string, ...Use][];
  scope?: Partial<Scope>;
};

/**
 * Unless `refers` is given, the source refers to the classes on which it looked names up. It refers to those that it
 * extends in any case, and stands in the package `shop`.
 */
export function source(path: string, { uses = [], scope, refers, ...facts }: Facts = {}): Source {
  const { classes = [] } = facts;
  const inherits = sortedSet(facts.inherits ?? classes.flatMap((api) => [...api.parents, ...api.objectParents]));
  const owners = uses.flatMap(([owner, , kind]) => (owner === IN_SCOPE || kind === 'package' ? [] : owner));
  const names = sortedSet(uses.map(([, name]) => name));
  return {
    path,
    language: path.endsWith('.java') ? 'java' : 'scala',
    hash: path,
    classes,
    products: classes.map(({ name }) => ({ path: `${name.replaceAll('.', '/')}.class`, hash: name })),
    refers: sortedSet([...(refers ?? owners), ...inherits]),
    names,
    lines: names.map((name) => uses.find(([, used]) => used === name)![3]),
    uses: groupUses(uses),
    overridable: [],
    links: [],
    scope: { packages: ['shop'], wildcards: [], classes: [], ...scope },
    matched: [],
    inferred: [],
    mainClasses: [],
    diagnostics: [],
    counted: [],
    ...facts,
    inherits,
  };
}

/** The source that holds just this class: `Money.java` for `shop.Money`. */
export function definer(api: ClassApi, facts: Facts = {}): Source {
  return source(`${simpleNameOf(api.name)}.${api.language}`, { classes: [api], ...facts });
}

/** A source that spells the class's name on that line, and uses no member of it. */
export function referrer(path: string, className: string, line: number, facts: Facts = {}): Source {
  const uses: Facts['uses'] = [[IN_SCOPE, simpleNameOf(className), 'type', line], ...(facts.uses ?? [])];
  return source(path, { refers: [className], ...facts, uses });
}

/** The part of a reason that says which class of the module changed. */
export function blaming(api: ClassApi): { className: string; origin: Origin } {
  return { className: api.name, origin: { kind: 'source', module: MODULE, path: definer(api).path } };
}

export function moduleOf(sources: Source[], facts: Partial<ModuleFacts> = {}): ModuleFacts {
  const graph = new Graph(MODULE);
  for (const each of sources) graph.setSource(each.path, each);
  return { graph, sharedCode: [], isScala2: false, unselected: new Set(), recompileOnMacroDef: false, ...facts };
}

export function changesOf(before: ClassApi | undefined, after: ClassApi | undefined): Changes {
  const change = diffClass(before, after, blaming((after ?? before)!).origin);
  return { classes: change ? [change] : [], packages: [] };
}

/** A class has changed, come or gone among `others`. Gives the changes, and the module as it is afterwards. */
export function edit(before: ClassApi | undefined, after: ClassApi | undefined, others: Source[]) {
  return [changesOf(before, after), moduleOf([...(after ? [definer(after)] : []), ...others])] as const;
}

export function waveOf(compiled: Source[], more: Partial<Stages['after-wave']> = {}): Stages['after-wave'] {
  return { compiled, earlier: new Map(), changes: { classes: [], packages: [] }, ...more };
}

/** `texts` are the sources of the wave as they read now, and `errors` has a message for some of them. */
export function failureOf(
  { graph }: ModuleFacts,
  texts: Record<string, string>,
  errors: Record<string, string>,
  observations: Observation[] = [],
  typed: Record<string, Declaration[]> = {},
): FailedWave {
  return {
    touched: new Map(Object.entries(texts).map(([path, text]) => [path, spellingOf(text, typed[path])])),
    declarations: new Map(Object.entries(typed)),
    onlyEdited: new Set(Object.keys(texts)),
    errors: Object.entries(errors).map(([path, message]) => ({ severity: 'error', path, line: 1, message })),
    observations,
    index: indexOf(graph),
  };
}

interface Beyond {
  /** The methods of each class, by its internal name. */
  code?: Record<string, Record<string, Partial<MethodCode>>>;
  /** The id of the library that holds a class, or lies at a path. */
  libraries?: Record<string, string>;
  upstream?: Graph;
}

export function indexOf(own: Graph, { code = {}, libraries = {}, upstream }: Beyond = {}): ClassIndex {
  const empty = {
    descriptor: '()V',
    isPrivate: false,
    fingerprint: '',
    calls: [],
    fieldOwners: [],
    instantiates: [],
    strings: [],
  };
  return {
    definitionOf(className) {
      const graph = upstream?.own(className) ? upstream : own;
      const [source] = graph.definersOf(className);
      return source && { ...graph.own(className)!, source };
    },
    codeOf: (name) =>
      code[name] && {
        parents: ['java/lang/Object'],
        methods: Object.entries(code[name]).map(([name, method]) => ({ ...empty, name, ...method })),
      },
    libraryOf: (className) => libraries[className],
    libraryAt: (file) => libraries[file],
  };
}

export function observation(by: string, facts: Partial<Observation>): Observation {
  const nothing = { sources: [], classes: new Map(), named: [], inputs: [], loadedFrom: [] };
  return { by, language: 'java', line: 0, isShared: false, isUnrepeatable: false, ...nothing, ...facts };
}

export function processor(by: string, conduct: Partial<Conduct>, inputs: string[] = []): SharedCode {
  const plain = { annotations: [], options: [], takesAll: false, listsRoots: false, claims: false, aggregates: false };
  return { by, language: 'java', inputs, conduct: { ...plain, ...conduct } };
}

/** The reason of each source that was taken, or a list where it has several. Any other source is spared. */
export function reasonsBySource(found: Invalidation[]) {
  return Object.fromEntries(
    [...groupBy(found, ({ source }) => source)].map(([path, all]) => [
      path,
      all.length === 1 ? all[0].reason : all.map(({ reason }) => reason),
    ]),
  );
}

/** `taken` asks the table with every other rule switched off. */
export function describeRule<S extends keyof Stages>(
  name: RuleName,
  stage: S,
  tests: (taken: (event: Stages[S], module: ModuleFacts) => ReturnType<typeof reasonsBySource>) => void,
): void {
  const others = RULE_NAMES.filter((each) => each !== name);
  const rules = new RuleSet('precise', others);
  describe(`${name}, at ${stage}`, () =>
    tests((event, module) =>
      reasonsBySource(
        stage === 'change'
          ? rules.onChange(event as Changes, module.graph)
          : rules.at(stage as Exclude<S, 'change'>, event as never, module),
      ),
    ));
}
