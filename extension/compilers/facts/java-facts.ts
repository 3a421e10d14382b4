import { apiOfClassFiles } from '../../classfile/class-api';
import type { ClassFile, Member } from '../../classfile/class-file';
import { ACC } from '../../classfile/flags';
import type { Definition } from '../../classfile/name-table';
import { CONSTRUCTOR, HEADER, namedArgument, type NameMark } from '../../model/api';
import { classNameOf, ownerOf, qualify } from '../../model/class-names';
import { groupBy, sortedSet } from '../../model/collections';
import type { JavaFacts } from '../protocol';
import { byClassName, classFilesOf, edgesOf, linkageOf, namesAndLines, type Facts, type Made } from './class-files';

export interface JavaSetting {
  /** Then the names of its parameters are part of its API, and so is how its constants are written. */
  readByScalac: boolean;
  /** Then the file that holds a class is, since javac warns users of a class that sits in another's file. */
  linted: boolean;
  /** Whether the JDK launches a `main` that is not public, not static, or takes no arguments (JEP 512). */
  instanceMains: boolean;
}

/** `units` are a source and the sources generated for it, which are compiled, and depend, as one. */
export function javaFacts(units: JavaFacts['uses'][], made: Made[], setting: JavaSetting): Facts {
  const { readByScalac, linted, instanceMains } = setting;
  const files = classFilesOf(made);
  const methods = groupBy(readByScalac ? units.flatMap((unit) => unit.parameters) : [], ({ owner }) =>
    classNameOf(owner),
  );
  const constants = units.flatMap((unit) => unit.constants);
  const computed = new Set(readByScalac ? constants.flatMap(({ name, computed }) => (computed ? name : [])) : []);
  const classes = [...byClassName(files)].flatMap(
    ([name, group]) =>
      apiOfClassFiles(group, 'java', [
        ...(methods.get(name) ?? []).flatMap(namedArgumentsOf),
        ...group
          .flatMap((file) => file.fields)
          .filter(({ name }) => computed.has(name))
          .map(computedConstantOf),
        ...(linted ? group.flatMap(hostFileOf) : []),
      ]) ?? [],
  );
  const linkage = linkageOf(files);
  const used = new Map<string, number>();
  units.forEach((unit, index) => {
    for (const [spelling, line] of Object.entries(unit.names)) {
      const name = spelling.endsWith(CONSTRUCTOR) ? qualify(classNameOf(ownerOf(spelling)), CONSTRUCTOR) : spelling;
      if (!used.has(name)) used.set(name, index === 0 ? line : 0);
    }
  });
  return {
    classes,
    ...edgesOf(
      classes,
      [...units.flatMap((unit) => unit.refers).map(classNameOf), ...linkage.refers],
      units.flatMap((unit) => unit.inherits).map(classNameOf),
    ),
    ...namesAndLines(used),
    heirNames: sortedSet(units.flatMap((unit) => unit.heirNames)),
    links: [],
    sight: {
      packages: sortedSet(units.map((unit) => unit.packageName)),
      wildcards: sortedSet(units.flatMap((unit) => unit.wildcards)),
    },
    matches: units.some((unit) => unit.matches),
    inferred: constants
      .filter(({ bodyNames }) => bodyNames.length > 0)
      .map(({ name, line, bodyNames }) => ({ name, line, bodyNames: sortedSet(bodyNames) })),
    mainClasses: files
      .filter((file) => hasMain(file) || (instanceMains && hasInstanceMain(file)))
      .map(({ name }) => name.replaceAll('/', '.'))
      .sort(),
  };
}

function namedArgumentsOf({ method, names }: JavaFacts['uses']['parameters'][number]): Definition[] {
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
