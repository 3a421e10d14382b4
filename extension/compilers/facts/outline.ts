import { namedArgument } from '../../model/api';
import { ownerOf, qualify } from '../../model/class-names';
import { sortedSet } from '../../model/collections';
import type { Sight } from '../../model/source';
import { unreportedModifiers } from './modifiers';
import { refinementsIn } from './refinements';
import { superArgumentsIn } from './super-arguments';
import { CLOSING, depthStep, tokenize, type Token } from './tokens';

/**
 * What the text of a source says that the bridges leave out: names that didn't resolve, their lines, imports, and the
 * bodies of definitions.
 */
export interface Outline {
  tokens: Token[];
  names: Map<string, number>;
  /** The paths in annotations and those that end in a capitalised name, with what qualifies each, as written. */
  paths: Set<string>;
  sight: Sight;
  /** Each import, as its tokens. */
  imports: string[][];
  /** The tokens of every annotation. The bridges leave out those on parameters, which macros read. */
  annotations: string[][];
  exportsAll: boolean;
  matches: boolean;
  /** Whether it tests a value against a type, which can cover a case without naming it. */
  testsTypes: boolean;
  /** The names after `class`, `trait` and the like. */
  types: string[];
  caseClasses: Set<string>;
  definitions: Definition[];
  /** By the name of the definition. */
  modifiers: Map<string, string[]>;
  /** By the name of the definition. */
  refinements: Map<string, string[]>;
  /** By the name of the class: the arguments of its superclass, with `_` for each that is more than a name. */
  superArguments: Map<string, string[]>;
}

export interface Definition {
  name: string;
  line: number;
  /** An inline definition, or a Scala 2 macro. */
  expands: boolean;
  /** It has a body and no type. */
  inferred: boolean;
  /** Its declared type, if that is a literal. */
  literalType?: string;
  /** It has a `using` clause, which the bridge reports as an `implicit` one. */
  using: boolean;
  /** From its name to the end of its body. */
  tokens(): Token[];
}

const KEYWORDS = new Set(
  `_ : = => <- <: >: # @ abstract case catch class def do else extends false final finally for if implicit import lazy
  match new null object override package private protected return sealed super this throw trait true try type val var
  while with yield`.split(/\s+/),
);
const TYPE_KEYWORDS = new Set(['class', 'trait', 'object', 'interface', 'enum', 'record']);
const DEFINING = new Set(['def', 'val', 'var', 'given', 'type']);
const MATCHING = new Set(['match', '<-', '←', 'isInstanceOf', 'derives']);
const WILDCARDS = new Set(['_', '*', 'given']);
const CAPITALISED = /^\p{Lu}/u;

export function outlineOf(text: string): Outline {
  const tokens = tokenize(text);
  const outline: Outline = {
    tokens,
    names: new Map(),
    paths: new Set(),
    sight: { packages: [], wildcards: [] },
    imports: [],
    annotations: [],
    exportsAll: false,
    matches: false,
    testsTypes: false,
    types: [],
    caseClasses: new Set(),
    definitions: [],
    modifiers: unreportedModifiers(tokens),
    refinements: refinementsIn(tokens),
    superArguments: superArgumentsIn(tokens),
  };
  const selected = new Set<string>();
  const imported: Token[] = [];
  const aliases = new Map<string, string>();
  let annotationEnd = 0;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const next = tokens[at + 1]?.text ?? '';
    if (token?.kind !== 'name') continue;
    const isSelected = tokens[at - 1]?.text === '.';
    if (token.text === 'package' && !isSelected) {
      at = readPackage(tokens, at + 1, outline.sight) - 1;
    } else if ((token.text === 'import' || (token.text === 'export' && tokens[at + 2]?.text === '.')) && !isSelected) {
      const clause = tokens.slice(at + 1, endOfClause(tokens, at + 1));
      const wildcards = wildcardsOf(clause, aliases);
      outline.sight.wildcards.push(...wildcards);
      outline.exportsAll ||= token.text === 'export' && wildcards.length > 0;
      outline.imports.push(clause.map(({ text }) => text));
      imported.push(...clause);
      at += clause.length;
    } else {
      if (TYPE_KEYWORDS.has(token.text) && !isSelected) outline.types.push(next);
      if (token.text === 'class' && tokens[at - 1]?.text === 'case') outline.caseClasses.add(next);
      if (DEFINING.has(token.text) && !isSelected) outline.definitions.push(definitionAt(tokens, at));
      outline.matches ||= startsPattern(token.text, next, tokens[at + 2]?.text ?? '');
      outline.testsTypes ||= token.text === 'isInstanceOf' || (token.text === 'case' && hasTypePattern(tokens, at));
      if (token.text === '@') {
        const annotation = annotationAt(tokens, at);
        outline.annotations.push(annotation);
        annotationEnd = at + annotation.length - 1;
      }
      if (KEYWORDS.has(token.text)) continue;
      // A selection is likelier than a bare name to be the use of another source's member.
      if (isSelected ? !selected.has(token.text) : !outline.names.has(token.text))
        outline.names.set(token.text, token.line);
      if (isSelected) selected.add(token.text);
      if (next === '=' && ['(', ','].includes(tokens[at - 1]?.text ?? ''))
        outline.names.set(namedArgument(token.text), token.line);
      const path = CAPITALISED.test(token.text) || isSelected ? pathEndingAt(tokens, at) : token.text;
      const isAnnotation = tokens[at - path.split('.').length * 2 + 1]?.text === '@';
      // A lone capital is a type variable, unless something is selected from it.
      const isCapitalised = CAPITALISED.test(token.text) && (token.text.length > 1 || isSelected || next === '.');
      if (isAnnotation || isCapitalised || (isSelected && at < annotationEnd))
        outline.paths.add(path).add(ownerOf(path) || path);
    }
  }
  for (const { kind, text, line } of imported) {
    if (kind === 'name' && !KEYWORDS.has(text) && !outline.names.has(text)) outline.names.set(text, line);
  }
  outline.sight.packages = outline.sight.packages.length > 0 ? sortedSet(outline.sight.packages) : [''];
  outline.sight.wildcards = sortedSet(outline.sight.wildcards);
  return outline;
}

export function namesIn(tokens: Token[]): string[] {
  return sortedSet(tokens.filter(({ kind, text }) => kind === 'name' && !KEYWORDS.has(text)).map(({ text }) => text));
}

/** Blocks of packages may nest or follow each other, so a clause is taken to extend each of those before it. */
function readPackage(tokens: Token[], start: number, sight: Sight): number {
  let at = tokens[start]?.text === 'object' ? start + 1 : start;
  let name = tokens[at++]?.text ?? '';
  for (; tokens[at]?.text === '.'; at += 2) name = `${name}.${tokens[at + 1]?.text ?? ''}`;
  const outers = sight.packages.length === 0 ? [''] : sight.packages.slice(-4);
  sight.packages.push(...outers.map((outer) => qualify(outer, name)));
  return at;
}

/** With the name that follows, which says what it is on. */
function annotationAt(tokens: Token[], start: number): string[] {
  let end = start + 2;
  for (let depth = 0, token; (token = tokens[end]); end++) {
    if (depth === 0 && !['.', '(', '['].includes(token.text) && tokens[end - 1]?.text !== '.') break;
    depth += depthStep(token);
  }
  return tokens.slice(start, end + 1).map(({ text }) => text);
}

function pathEndingAt(tokens: Token[], end: number): string {
  let path = tokens[end]?.text ?? '';
  for (let at = end - 2; tokens[at + 1]?.text === '.' && tokens[at]?.kind === 'name'; at -= 2) {
    path = `${tokens[at]?.text ?? ''}.${path}`;
  }
  return path.replace(/^_root_\./, '');
}

function endOfClause(tokens: Token[], start: number): number {
  let depth = 0;
  for (let at = start; ; at++) {
    const token = tokens[at];
    if (!token) return at;
    const continues = at === start || token.text === '.' || ['.', ','].includes(tokens[at - 1]?.text ?? '');
    if (depth === 0 && (token.text === ';' || CLOSING.has(token.text) || (token.startsLine && !continues))) return at;
    depth += depthStep(token);
  }
}

/** Also notes what the clause renames, since a later wildcard may start from the new name. */
function wildcardsOf(clause: Token[], aliases: Map<string, string>): string[] {
  const wildcards: string[] = [];
  let path: string[] = [];
  let depth = 0;
  clause.forEach((token, at) => {
    const { kind, text } = token;
    const before = clause[at - 1]?.text ?? '';
    depth += depthStep(token);
    if (text === ',' && depth === 0) path = [];
    else if (['=>', 'as'].includes(before)) aliases.set(text, clause[at - 2]?.text ?? text);
    else if (WILDCARDS.has(text) && ['.', '{', ','].includes(before)) wildcards.push(path.join('.'));
    else if (kind === 'name' && depth === 0 && clause[at + 1]?.text === '.') path.push(aliases.get(text) ?? text);
  });
  return wildcards;
}

function startsPattern(word: string, next: string, afterNext: string): boolean {
  if (word === 'case') return next !== 'class' && next !== 'object';
  if (word === 'val' || word === 'var') return next === '(' || !/^([:=,)]|=[^=>]\S*|:[^:]\S*)$/.test(afterNext);
  return MATCHING.has(word);
}

function hasTypePattern(tokens: Token[], start: number): boolean {
  for (let at = start + 1, token; (token = tokens[at]); at++) {
    if (token.text === ':' || token.text === '_:') return true;
    if (['=>', '⇒', 'if', 'case', 'class', 'object'].includes(token.text)) break;
  }
  return false;
}

function definitionAt(tokens: Token[], keyword: number): Definition {
  const { line = 0, indent = 0 } = tokens[keyword] ?? {};
  const name = tokens[keyword + 1]?.text ?? '';
  const stop = endOfDefinition(tokens, keyword + 2, indent, ({ text }) => text === ':' || text === '=');
  const inferred = tokens[stop]?.text === '=';
  const equals = inferred ? stop : endOfDefinition(tokens, stop, indent, ({ text }) => text === '=');
  let expands = tokens[equals + 1]?.text === 'macro';
  for (let at = keyword - 1; tokens[at]?.line === line && keyword - at < 8; at--)
    expands ||= tokens[at]?.text === 'inline';
  return {
    name,
    line,
    expands,
    inferred: inferred && tokens[keyword]?.text !== 'type',
    using: tokens.slice(keyword, stop).some(({ text }) => text === 'using'),
    literalType: tokens[stop]?.text === ':' ? literalAt(tokens, stop + 1) : undefined,
    tokens: () =>
      tokens.slice(
        keyword + 1,
        endOfDefinition(tokens, equals, indent, () => false),
      ),
  };
}

function literalAt(tokens: Token[], at: number): string | undefined {
  const { kind, text = '' } = tokens[at] ?? {};
  if (text === '-') return text + (literalAt(tokens, at + 1) ?? '');
  if (kind !== 'literal' && text !== 'true' && text !== 'false') return undefined;
  return text.startsWith('"') ? `${text}"` : text;
}

/** A definition ends where its block does, or at a line that is indented no further than its first and doesn't go on. */
function endOfDefinition(tokens: Token[], start: number, indent: number, stops: (token: Token) => boolean): number {
  let depth = 0;
  for (let at = start; ; at++) {
    const token = tokens[at];
    if (!token) return at;
    if (depth === 0) {
      const goesOn = ['.', '(', ':', '=', '{'].includes(token.text) || tokens[at - 1]?.text === '=';
      if (stops(token) || CLOSING.has(token.text) || token.text === ';') return at;
      if (token.startsLine && token.indent <= indent && !goesOn) return at;
    }
    depth += depthStep(token);
  }
}
