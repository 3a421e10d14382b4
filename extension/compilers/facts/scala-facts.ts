import { apiOfClassFiles } from '../../classfile/class-api';
import type { ClassFile } from '../../classfile/class-file';
import { hasIdleInitialiser, TRAIT_INITIALISER } from '../../classfile/method-code';
import { hashNames, type Definition } from '../../classfile/name-table';
import { CASES, CONSTRUCTOR, EXPORTS, type ClassApi } from '../../model/api';
import { classNameOf, ownerOf, qualify, simpleNameOf } from '../../model/class-names';
import { groupBy, sortedSet } from '../../model/collections';
import type { ScalaFacts } from '../protocol';
import { byClassName, classFilesOf, edgesOf, linkageOf, namesAndLines, type Facts, type Made } from './class-files';
import { namesIn, outlineOf, type Outline } from './outline';
import { plainName, scalaDefinitions } from './scala-api';

/** The macros with which tests ask whether a string of code compiles. */
const COMPILES_TEXT =
  /^(typeCheck(s|Errors)?|compileErrors|illTyped|assert(Compiles|DoesNotCompile|TypeError)|compile)$/;

/** Joins what the bridge reported, what the class files link to and what the text spells. */
export function scalaFacts(reported: ScalaFacts, made: Made[], text: string, rootImports: string[]): Facts {
  const outline = outlineOf([text, ...rootImports.map((name) => `import ${name}._`)].join('\n'));
  if ([...outline.names.keys()].some((name) => COMPILES_TEXT.test(name))) addCodeInStrings(outline);
  const files = classFilesOf(made);
  const linkage = linkageOf(files);
  const filesOf = byClassName(files);
  const printedOf = groupBy(reported.classes, ({ name }) => classNameOf(name));
  const classes = sortedSet([...filesOf.keys(), ...printedOf.keys()]).flatMap((name): ClassApi[] => {
    const definitions = (printedOf.get(name) ?? []).flatMap((printed) =>
      scalaDefinitions(printed, outline, reported.classes),
    );
    const own = filesOf.get(name) ?? [];
    const api = apiOfClassFiles(own, 'scala', [...definitions, ...own.flatMap(idleInitialiserOf)]);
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
  // The bridges hang an import on a class of its source.
  if (classes.length === 0) for (const path of outline.imports.flatMap(qualifiersIn)) outline.paths.add(path);
  const refers = [...reported.refers.map(reportedClass), ...linkage.refers, ...rootImports];
  const edges = edgesOf(
    classes,
    [...refers, ...guessedClasses(outline, [...refers, ...classes.map(({ name }) => name)])],
    [...reported.inherits.map(reportedClass), ...linkage.inherits],
  );
  const mirrors = refers.some((name) => name.startsWith('scala.deriving.Mirror'));
  const extracts = reported.names.some((name) => name.startsWith('unapply'));
  const unspelled = [
    ...linkage.constructors,
    ...(extracts ? askedOfExtracted(linkage.links) : []),
    ...(mirrors || outline.testsTypes ? [CASES] : []),
  ];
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

function addCodeInStrings({ tokens, names, paths, sight }: Outline): void {
  for (const { text, line } of tokens.filter((token) => token.kind === 'literal' && token.text.startsWith('"'))) {
    const code = outlineOf(text.slice(1));
    for (const name of code.names.keys()) if (!names.has(name)) names.set(name, line);
    for (const path of code.paths) paths.add(path);
    sight.wildcards = sortedSet([...sight.wildcards, ...code.sight.wildcards]);
  }
}

/** Of `a.b.{c, d}`, these are `a` and `a.b`. */
function qualifiersIn(clause: string[]): string[] {
  const paths = clause
    .join('')
    .replace(/\{.*?\}/g, '_')
    .split(',')
    .map((path) => path.split('.'));
  return paths.flatMap((parts) => parts.slice(1).map((_, index) => parts.slice(0, index + 1).join('.')));
}

/** A pattern asks what an extractor returns whether it can be empty, and for one more selector than it has. */
function askedOfExtracted(links: string[]): string[] {
  return links.flatMap((link) => {
    const selector = /#_(\d+)$/.exec(link)?.[1];
    if (selector !== undefined) return [`_${Number(selector) + 1}`];
    return link.endsWith('#get') ? ['isEmpty', 'get', '_1'] : [];
  });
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
    if (name.endsWith('Dynamic')) ['apply', 'update', 'Fields'].forEach((fallen) => unspelled(fallen));
  }
  // Scala 2 warns of a comparison that can't hold, unless the class has its own `equals`.
  if (outline.names.has('==') || outline.names.has('!=')) unspelled('equals');
  if (outline.exportsAll) unspelled(EXPORTS);
  return used;
}

/** Scala 3 names the root package of a class that it has read from a Java source. */
function reportedClass(name: string): string {
  return classNameOf(name.replace(/^<empty>\./, ''));
}

/** Scala 3 leaves out the call of an initialiser that does nothing, so heirs must hear when it starts to. */
function idleInitialiserOf(file: ClassFile): Definition[] {
  if (!hasIdleInitialiser(file)) return [];
  return [
    { name: TRAIT_INITIALISER, scope: 'bytecode', isStatic: true, signature: '// does nothing', marks: ['binding'] },
  ];
}

/** The bridges call a constructor `p;A;init;`. */
function usedName(name: string): string {
  if (!name.endsWith(';init;')) return plainName(name);
  return qualify(reportedClass(name.slice(0, -';init;'.length).replaceAll(';', '.')), CONSTRUCTOR);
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
