// Zinc's facts in Spelter's terms, so that everything that explains our analysis can explain theirs.
import path from 'node:path';
import { type ClassApi, CONSTRUCTOR, type NameHash, type NameScope } from '../../model/api';
import { classNameOf, ownerOf, simpleNameOf } from '../../model/class-names';
import { closure, sortedSet } from '../../model/collections';
import type { External, ModuleAnalysis, ProjectAnalysis, Source } from '../../model/source';
import { unresolvedUses } from '../../model/uses';
import { inBuildOrder } from '../module-graph';
import { portablePath } from '../paths';
import type { Relation, ZincAnalysis, ZincClass } from './zinc-analysis';

export interface ZincModule {
  name: string;
  zinc: ZincAnalysis;
}

const SCOPES: NameScope[] = ['regular', 'implicit', 'pattern'];
/** Zinc hashes inherited members too. These every class has, and none can change. */
const UNIVERSAL = /^(==|!=|##|eq|ne|wait|notify|notifyAll|getClass|synchronized|\$?[ai]sInstanceOf)$/;

export function analysisOfZinc(root: string, modules: ZincModule[]): ProjectAnalysis {
  const homes = new Map<string, Home>();
  for (const { name, zinc } of modules) {
    for (const [source, classes] of zinc.classes) {
      for (const className of classes) homes.set(className, { module: name, path: sourcePathOf(root, source) });
    }
  }
  const linked = modules.map((module) => {
    const upstream = [...module.zinc.external.keys()].flatMap((className) => homes.get(className)?.module ?? []);
    return { ...module, dependsOn: sortedSet(upstream).filter((name) => name !== module.name) };
  });
  const direct = new Map(linked.map(({ name, dependsOn }) => [name, dependsOn]));
  return {
    modules: ordered(linked).map(({ name, zinc, dependsOn }): ModuleAnalysis => {
      const externals = externalsOf(zinc, homes);
      const sources = [...zinc.stamps.sources.keys()].sort().map((id) => sourceOf(root, id, zinc));
      const upstream = [...closure(dependsOn, (other) => direct.get(other) ?? [])];
      return { name, upstream, externals, sources: new Map(sources.map((source) => [source.path, source])) };
    }),
  };
}

export function sourcePathOf(root: string, id: string): string {
  return id.startsWith('${BASE}/') ? id.slice('${BASE}/'.length) : path.isAbsolute(id) ? portablePath(root, id) : id;
}

interface Home {
  module: string;
  path: string;
}

/** Stale files can make modules seem to form a cycle. Any order will do then. */
function ordered<M extends { name: string; dependsOn: string[] }>(modules: M[]): M[] {
  try {
    return inBuildOrder(modules, () => new Error('cycle'));
  } catch {
    return modules;
  }
}

function sourceOf(root: string, id: string, zinc: ZincAnalysis): Source {
  const language = id.endsWith('.java') ? 'java' : 'scala';
  const own = zinc.classes.get(id) ?? [];
  const across = (relation: Relation) => own.flatMap((className) => relation.get(className) ?? []);
  const others = (classes: string[]) => sortedSet(classes.filter((name) => !own.includes(name)).map(classNameOf));
  const fromLibraries = (zinc.libraries.get(id) ?? []).map(libraryClassOf);
  const inherits = others([...across(zinc.inheritance), ...across(zinc.localInheritance)]);
  const referred = across(zinc.memberRefs);
  // Zinc records no names for Java, and takes such a source to use all that it refers to.
  const used =
    language === 'java'
      ? referred
          .flatMap((name) => (zinc.internal.get(name) ?? zinc.external.get(name))?.nameHashes ?? [])
          .map(({ name }) => name)
      : across(zinc.usedNames);
  const names = sortedSet(used.map(nameOf));
  const refers = sortedSet([...others(referred), ...inherits, ...fromLibraries]);
  const classes = own.map((name) => apiOf(name, zinc.internal.get(name), zinc, language));
  return {
    path: sourcePathOf(root, id),
    language,
    hash: zinc.stamps.sources.get(id) ?? '',
    classes,
    products: (zinc.products.get(id) ?? []).map((product) => ({
      path: product.replace(/^.*(classes\/|\.jar!\/?)/, ''),
      hash: zinc.stamps.products.get(product) ?? '',
    })),
    refers,
    inherits,
    names,
    lines: names.map(() => 0),
    uses: unresolvedUses(names, []),
    overridable: [],
    links: [],
    scope: { packages: sortedSet(classes.map(({ packageName }) => packageName)), wildcards: [], classes: refers },
    matched: [],
    inferred: [],
    mainClasses: zinc.mainClasses.get(id) ?? [],
    diagnostics: [],
    counted: [],
  };
}

function externalsOf(zinc: ZincAnalysis, homes: Map<string, Home>): Map<string, External> {
  const ofModules = [...zinc.external].map(([name, known]): External => {
    const home = homes.get(name);
    const origin = home ? { kind: 'source' as const, ...home } : { kind: 'library' as const, path: 'another module' };
    return { api: apiOf(name, known, zinc, 'scala'), origin };
  });
  const ofLibraries = [...zinc.stamps.libraries.keys()].map((library): External => {
    const api = { ...apiOf(library, undefined, zinc, 'java'), name: libraryClassOf(library), packageName: '' };
    return { api, origin: { kind: 'library', path: path.posix.basename(library) } };
  });
  return new Map([...ofModules, ...ofLibraries].map((external) => [external.api.name, external]));
}

/** Zinc knows which jars a source uses, but not which of their classes. So each jar stands as one class. */
export function libraryClassOf(library: string): string {
  return path.posix.basename(library).replaceAll('.', '_');
}

function apiOf(
  name: string,
  known: ZincClass | undefined,
  zinc: ZincAnalysis,
  language: ClassApi['language'],
): ClassApi {
  const isClass = (other: string) => zinc.internal.has(other) || zinc.external.has(other);
  let outermost = name;
  while (isClass(ownerOf(outermost)) && ownerOf(outermost) !== '') outermost = ownerOf(outermost);
  const holdsMembers = /(^|\$)package$/.test(simpleNameOf(name));
  const hashes = (known?.nameHashes ?? []).filter((hash) => !UNIVERSAL.test(hash.name));
  return {
    name: classNameOf(name),
    packageName: ownerOf(outermost),
    language,
    placement: holdsMembers ? 'package-members' : outermost === name ? 'top-level' : 'nested',
    parents: (zinc.inheritance.get(name) ?? []).filter((parent) => parent !== name).map(classNameOf),
    objectParents: [],
    names: hashes.map((hash): NameHash => ({
      name: nameOf(hash.name),
      scope: SCOPES[hash.scope] ?? 'regular',
      hash: (hash.hash >>> 0).toString(16).padStart(8, '0'),
      signatures: [],
    })),
  };
}

function nameOf(spelling: string): string {
  return spelling.endsWith(';init;') ? CONSTRUCTOR : spelling;
}
