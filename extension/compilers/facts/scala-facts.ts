import { apiOfClassFiles } from '../../classfile/class-api';
import { hashNames } from '../../classfile/name-table';
import { CASES, CONSTRUCTOR, EXPORTS, type ClassApi } from '../../model/api';
import { classNameOf, ownerOf, qualify, simpleNameOf } from '../../model/class-names';
import { groupBy, sortedSet } from '../../model/collections';
import type { ScalaFacts } from '../protocol';
import { byClassName, classFilesOf, edgesOf, linkageOf, namesAndLines, type Facts, type Made } from './class-files';
import { namesIn, outlineOf, type Outline } from './outline';
import { plainName, scalaDefinitions } from './scala-api';

/** Joins what the bridge reported, what the class files link to and what the text spells. */
export function scalaFacts(reported: ScalaFacts, made: Made[], text: string, rootImports: string[]): Facts {
  const outline = outlineOf([text, ...rootImports.map((name) => `import ${name}._`)].join('\n'));
  const files = classFilesOf(made);
  const linkage = linkageOf(files);
  const filesOf = byClassName(files);
  const printedOf = groupBy(reported.classes, ({ name }) => classNameOf(name));
  const classes = sortedSet([...filesOf.keys(), ...printedOf.keys()]).flatMap((name): ClassApi[] => {
    const definitions = (printedOf.get(name) ?? []).flatMap((printed) => scalaDefinitions(printed, outline));
    const api = apiOfClassFiles(filesOf.get(name) ?? [], 'scala', definitions);
    if (api) return [api];
    if (definitions.length === 0) return [];
    const names = hashNames(definitions);
    return [
      {
        name,
        packageName: ownerOf(name),
        language: 'scala',
        placement: 'nested',
        parents: [],
        objectParents: [],
        names,
      },
    ];
  });
  const refers = [...reported.refers.map(classNameOf), ...linkage.refers, ...rootImports];
  const edges = edgesOf(
    classes,
    [...refers, ...guessedClasses(outline, [...refers, ...classes.map(({ name }) => name)])],
    [...reported.inherits.map(classNameOf), ...linkage.inherits],
  );
  const mirrors = refers.some((name) => name.startsWith('scala.deriving.Mirror'));
  const unspelled = [...linkage.constructors, ...(mirrors || outline.testsTypes ? [CASES] : [])];
  const bodyRefers = [...classes.map(({ name }) => name), ...edges.refers];
  return {
    classes: classes.map((api) => (api.names.some(({ bodyNames }) => bodyNames) ? { ...api, bodyRefers } : api)),
    ...edges,
    ...namesAndLines(usedNames([...reported.names.map(usedName), ...unspelled], outline)),
    heirNames: [],
    links: linkage.links,
    sight: outline.sight,
    matches: outline.matches || mirrors,
    inferred: inferredMembers(reported, outline),
    mainClasses: sortedSet(reported.mainClasses),
  };
}

/**
 * The bridges miss some references, such as annotations and the constants in them. For a name that no known reference
 * accounts for, these are the classes that it could mean. The engine drops those that don't exist.
 */
function guessedClasses({ paths, sight }: Outline, known: string[]): string[] {
  const accounted = new Set(known.map(simpleNameOf));
  const imported = sight.wildcards.flatMap((wildcard) => sight.packages.map((outer) => qualify(outer, wildcard)));
  const prefixes = new Set(['', ...sight.packages, ...sight.wildcards, ...imported]);
  return [...paths]
    .filter((path) => !accounted.has(simpleNameOf(path)))
    .flatMap((path) => [...prefixes].map((prefix) => qualify(prefix, path)));
}

function usedNames(resolved: string[], outline: Outline): Map<string, number> {
  const used = new Map(outline.names);
  const unspelled = (name: string, line = 0) => used.has(name) || used.set(name, line);
  for (const name of resolved) {
    const line = name.endsWith(CONSTRUCTOR) ? used.get(simpleNameOf(ownerOf(name))) : undefined;
    unspelled(name, line);
    // Lookups that come first, and whose failure leaves no trace.
    if (name.endsWith(`.${CONSTRUCTOR}`) && line !== undefined) unspelled('apply', line);
    if (name === 'unapplySeq') unspelled('unapply');
    if (name === 'filter') unspelled('withFilter');
    if (name.endsWith('Dynamic')) ['apply', 'update'].forEach((fallen) => unspelled(fallen));
  }
  if (outline.exportsAll) unspelled(EXPORTS);
  return used;
}

/** The bridges call a constructor `p;A;init;`. */
function usedName(name: string): string {
  if (!name.endsWith(';init;')) return plainName(name);
  return qualify(classNameOf(name.slice(0, -';init;'.length).replaceAll(';', '.')), CONSTRUCTOR);
}

function inferredMembers(reported: ScalaFacts, outline: Outline): Facts['inferred'] {
  const members = new Set(reported.classes.flatMap((printed) => printed.members.map(({ name }) => plainName(name))));
  return outline.definitions
    .filter(({ name, inferred }) => inferred && members.has(name))
    .map((definition) => {
      const tokens = definition.tokens();
      const body = tokens.slice(tokens.findIndex(({ text }) => text === '='));
      return { name: definition.name, line: definition.line, bodyNames: namesIn(body) };
    });
}
