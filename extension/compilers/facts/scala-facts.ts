import { apiOfClassFiles } from '../../classfile/class-api';
import type { ClassFile } from '../../classfile/class-file';
import { hasIdleInitialiser, TRAIT_INITIALISER } from '../../classfile/method-code';
import { hashNames, type Definition } from '../../classfile/name-table';
import type { ClassApi } from '../../model/api';
import { classNameOf, ownerOf } from '../../model/class-names';
import { groupBy, sortedSet } from '../../model/collections';
import { holderKeyOf, type Scope } from '../../model/source';
import type { BridgeFacts, ScalaUses } from '../protocol';
import { byClassName, classFilesOf, edgesOf, linkageOf, type Facts, type Made } from './class-files';
import { scalaDefinitions } from './scala-api';
import { classNamesOf, lookupsOf, usesOf } from './uses';

/** Joins what the bridge reported, what Spelter's plugin saw the compiler do, and what the class files link to. */
export function scalaFacts(bridge: BridgeFacts, seen: ScalaUses, made: Made[], rootImports: string[]): Facts {
  const files = classFilesOf(made);
  const linkage = linkageOf(files);
  const classes = classesOf(bridge, seen, files);
  const own = new Set(classes.map(({ name }) => name));
  // What a class is asked for its own members, to check them against its parents', is the concern of subclasses.
  const implied = lookupsOf(seen, 'implied').filter(([owner]) => !own.has(owner));
  const used = usesOf([seen], implied);
  return {
    classes,
    ...edgesOf(
      classes,
      [...bridge.refers.map(reportedClass), ...classNamesOf(seen.refers), ...linkage.refers, ...rootImports],
      [...classNamesOf(seen.inherits), ...linkage.inherits],
    ),
    ...used,
    matched: used.matched.filter((name) => !own.has(name)),
    overridable: [],
    links: linkage.links,
    scope: scopeOf(seen, rootImports),
    inferred: seen.inferred,
    mainClasses: sortedSet(bridge.mainClasses),
  };
}

function classesOf(bridge: BridgeFacts, { details }: ScalaUses, files: ClassFile[]): ClassApi[] {
  const filesOf = byClassName(files);
  const printedOf = groupBy(bridge.classes, ({ name }) => classNameOf(name));
  const detailsOf = groupBy(details, ({ className, inObject }) => holderKeyOf(classNameOf(className), inObject));
  return sortedSet([...filesOf.keys(), ...printedOf.keys()]).flatMap((name): ClassApi[] => {
    const definitions = (printedOf.get(name) ?? []).flatMap((printed) =>
      scalaDefinitions(printed, detailsOf.get(holderKeyOf(name, printed.kind === 'object')) ?? []),
    );
    const own = filesOf.get(name) ?? [];
    const api = apiOfClassFiles(own, 'scala', [...definitions, ...own.flatMap(idleInitialiserOf)]);
    if (api) return [api];
    // Scala 3 also reports the inner classes that a class inherits, as if its source held them.
    if (definitions.length === 0 || ![...filesOf.keys()].some((around) => name.startsWith(`${around}.`))) return [];
    const shape = { language: 'scala', placement: 'nested', packageName: ownerOf(name) } as const;
    return [{ name, ...shape, parents: [], objectParents: [], names: hashNames(definitions) }];
  });
}

function scopeOf(seen: ScalaUses, rootImports: string[]): Scope {
  const keysOf = (holders: string[] = []) => holders.map((name) => holderKeyOf(classNameOf(name), name.endsWith('$')));
  // A file that declares a package stands in the root package too, and doesn't see the default package.
  const packages = seen.packages.filter((name) => name !== '');
  return {
    packages:
      packages.length > 0 && !seen.searchedPackages.includes('') ? sortedSet(packages) : sortedSet([...packages, '']),
    wildcards: sortedSet([...seen.wildcards, ...seen.searchedPackages, ...rootImports]).filter(
      (name) => !seen.packages.includes(name),
    ),
    classes: classNamesOf(seen.searched),
    implicits: {
      import: sortedSet([...keysOf(seen.implicits.import), ...rootImports.map((name) => holderKeyOf(name, true))]),
      'self-type': sortedSet(keysOf(seen.implicits['self-type'])),
      'implicit-scope': sortedSet(keysOf(seen.implicits['implicit-scope'])),
    },
  };
}

/** Scala 3 names the root package of a class that it has read from a Java source. */
function reportedClass(name: string): string {
  return classNameOf(name.replace(/^<empty>\./, ''));
}

/** Scala 3 leaves out the call of an initialiser that does nothing, so subclasses must hear when it starts to. */
function idleInitialiserOf(file: ClassFile): Definition[] {
  if (!hasIdleInitialiser(file)) return [];
  return [
    { name: TRAIT_INITIALISER, scope: 'bytecode', isStatic: true, signature: '// does nothing', marks: ['binding'] },
  ];
}
