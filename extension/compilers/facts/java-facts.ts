import { apiOfClassFiles } from '../../classfile/class-api';
import type { ClassFile, Member } from '../../classfile/class-file';
import { classDeclaration } from '../../classfile/declarations';
import { shortDigest } from '../../classfile/digest';
import { ACC } from '../../classfile/flags';
import type { Definition } from '../../classfile/name-table';
import { CONSTRUCTOR, HEADER, LAYOUT, namedArgument, type ClassApi, type NameMark } from '../../model/api';
import { classNameOf } from '../../model/class-names';
import { groupBy, sortedSet } from '../../model/collections';
import type { JavaUses } from '../protocol';
import { byClassName, classFilesOf, edgesOf, linkageOf, type Facts, type Made } from './class-files';
import { classNamesOf, usesOf } from './uses';

export interface JavaSetting {
  /** Then the names of its parameters are part of its API, and so is how its constants are written. */
  readByScalac: boolean;
  /** Then the file that holds a class is, since javac warns users of a class that sits in another's file. */
  linted: boolean;
  /** Whether the JDK launches a `main` that is not public, not static, or takes no arguments (JEP 512). */
  instanceMains: boolean;
  /** `-parameters` */
  keepsParameterNames: boolean;
  /** `-g`, which puts the names of parameters and locals in a debug table. */
  namesLocals: boolean;
}

/** `units` are a source and the sources generated for it, which are compiled, and depend, as one. */
export function javaFacts(units: JavaUses[], made: Made[], setting: JavaSetting): Facts {
  const { readByScalac, linted, instanceMains } = setting;
  const files = classFilesOf(made);
  const methods = groupBy(readByScalac ? units.flatMap((unit) => unit.parameters) : [], ({ owner }) =>
    classNameOf(owner),
  );
  const constants = units.flatMap((unit) => unit.constants);
  const computed = new Set(readByScalac ? constants.flatMap(({ name, computed }) => (computed ? name : [])) : []);
  const sourceOnly = new Map(
    units.flatMap((unit) => Object.entries(unit.sourceOnly)).map(([name, said]) => [classNameOf(name), said]),
  );
  const duties = new Map(
    units.flatMap((unit) => Object.entries(unit.duties)).map(([name, left]) => [classNameOf(name), left]),
  );
  const classes = [...byClassName(files)].flatMap(([name, group]): ClassApi[] => {
    const said = sourceOnly.get(name);
    const api = apiOfClassFiles(group, 'java', [
      ...(methods.get(name) ?? []).flatMap(namedArgumentsOf),
      ...group
        .flatMap((file) => file.fields)
        .filter(({ name }) => computed.has(name))
        .map(computedConstantOf),
      ...(linted ? group.flatMap(hostFileOf) : []),
      ...(said
        ? [{ name: LAYOUT, scope: 'macro', isStatic: false, signature: '', canonical: said.text.join() } as const]
        : []),
    ]);
    const aspects = said?.aspects.filter((aspect) => aspect !== 'parameters' || !setting.keepsParameterNames) ?? [];
    const declared = [...group.map((file) => classDeclaration(file, file.flags)), said?.annotations ?? ''];
    const annotations = shortDigest(declared.join()).slice(0, 8);
    const left = dutiesOf(duties.get(name) ?? {}, group);
    return api ? [{ ...api, duties: left, annotations, ...(aspects.length > 0 && { sourceOnly: aspects }) }] : [];
  });
  const all = (field: 'refers' | 'inherits' | 'searched') => classNamesOf(units.flatMap((unit) => unit[field]));
  const edges = edgesOf(classes, [...all('refers'), ...linkageOf(files).refers], all('inherits'));
  // An anonymous class's constructor takes the names of its parameters from that of its superclass.
  const named =
    setting.namesLocals && !setting.keepsParameterNames ? units.flatMap((unit) => unit.anonymousParents) : [];
  const needs = classNamesOf(named).filter((name) => edges.refers.includes(name));
  return {
    classes,
    ...edges,
    ...usesOf(units),
    overridable: overridableOf(units, files),
    bound: sortedSet(units.flatMap((unit) => unit.bound)),
    links: [],
    scope: {
      packages: sortedSet(units.flatMap((unit) => unit.packages)),
      wildcards: sortedSet(units.flatMap((unit) => unit.wildcards)),
      classes: all('searched'),
    },
    ...(needs.length > 0 && { needs: needs.map((className) => ({ className, by: 'javac' })) }),
    inferred: constants
      .filter(({ bodyNames }) => bodyNames.length > 0)
      .map(({ name, line, bodyNames }) => ({ name, line, bodyNames: sortedSet(bodyNames) })),
    mainClasses: files
      .filter((file) => hasMain(file) || (instanceMains && hasInstanceMain(file)))
      .map(({ name }) => name.replaceAll('/', '.'))
      .sort(),
  };
}

/** A subclass gets a bridge of its own where its superclass has none. */
function dutiesOf(reported: Record<string, string>, files: ClassFile[]): ClassApi['duties'] {
  const bridges = files.flatMap(({ methods }) => methods.filter(({ flags }) => flags & ACC.BRIDGE));
  const all = [...Object.entries(reported), ...bridges.map(({ name, descriptor }) => [name, descriptor] as const)];
  return [...groupBy(all, ([name]) => name)].map(([name, texts]) => [
    name,
    shortDigest(texts.sort().join()).slice(0, 8),
  ]);
}

/** The bridges that javac has added count as declared. Only the first unit's lines are the source's own. */
function overridableOf(units: JavaUses[], files: ClassFile[]): Facts['overridable'] {
  const bridges = files.flatMap(({ methods }) =>
    methods.filter(({ flags }) => flags & ACC.BRIDGE).map(({ name }) => name),
  );
  const lines = new Map(Object.entries(units[0]?.overridable ?? {}));
  return sortedSet([...units.flatMap((unit) => Object.keys(unit.overridable)), ...bridges]).map((name) => [
    name,
    lines.get(name) ?? 0,
  ]);
}

function namedArgumentsOf({ method, names }: JavaUses['parameters'][number]): Definition[] {
  const signature = `${method}(${names.join(', ')})`;
  return names.map((name) => ({ name: namedArgument(name), scope: 'regular', isStatic: true, signature }));
}

/** scalac takes a field of a Java source for a constant only if its value is a literal. */
function computedConstantOf({ name, flags }: Member): Definition {
  const marks: NameMark[] = flags & ACC.PRIVATE ? ['private'] : [];
  return { name, scope: 'regular', isStatic: (flags & ACC.STATIC) !== 0, signature: '', canonical: 'computed', marks };
}

function hostFileOf(file: ClassFile): Definition[] {
  const index = file.attribute('SourceFile');
  const host = index === undefined ? undefined : file.pool.utf8(index);
  if (host === undefined || file.name.includes('$') || `/${file.name}.java`.endsWith(`/${host}`)) return [];
  return [{ name: HEADER, scope: 'regular', isStatic: false, signature: `// in ${host}` }];
}

function hasInstanceMain({ methods, flags }: ClassFile): boolean {
  const visible = methods.filter((method) => !(method.flags & ACC.PRIVATE));
  const hasInstance =
    !(flags & ACC.ABSTRACT) && visible.some(({ name, descriptor }) => name === CONSTRUCTOR && descriptor === '()V');
  return visible.some(
    (method) =>
      method.name === 'main' &&
      /^\((\[Ljava\/lang\/String;)?\)V$/.test(method.descriptor) &&
      (hasInstance || (method.flags & ACC.STATIC) !== 0),
  );
}

function hasMain(file: ClassFile): boolean {
  const wanted = ACC.PUBLIC | ACC.STATIC;
  return file.methods.some(
    ({ name, descriptor, flags }) =>
      name === 'main' && descriptor === '([Ljava/lang/String;)V' && (flags & wanted) === wanted,
  );
}
