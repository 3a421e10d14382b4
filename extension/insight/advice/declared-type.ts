import type { NameHash } from '../../model/api';
import { ownerOf, simpleNameOf } from '../../model/class-names';
import type { QuickFix } from '../../model/diagnostic';
import type { Source } from '../../model/source';
import type { Catalogue, Definition } from '../catalogue';
import { memoised } from '../collections';
import { escaped } from '../declaration';
import { endOfBrackets, partsOf } from '../signature-parts';

/** The result type in the signature of a member with no overloads. */
export function inferredTypeOf({ name, signatures: [signature, other] }: NameHash): string | undefined {
  const type = signature === undefined || other !== undefined ? undefined : partsOf(signature, name)?.type;
  return type?.replace(/^: /, '');
}

const FINAL =
  /^(scala\.|java\.lang\.|Predef\.)*(Unit|Boolean|Byte|Short|Char|Int|Long|Float|Double|String|Array|Nothing|Null)$/;

/** A body of another type fits a declared one only if that has subtypes. Otherwise the signature changes either way. */
export function canNarrow(type: string | undefined, catalogue: Catalogue): boolean {
  const hasSubtypes = (name: string) =>
    catalogue.classes.has(name) ? parentsIn(catalogue).has(name) : !FINAL.test(name);
  return type?.match(/[\p{L}\p{N}_.]+/gu)?.some(hasSubtypes) ?? false;
}

const parentsIn = memoised(
  (catalogue: Catalogue) =>
    new Set(
      catalogue.entries.flatMap(({ source }) => [
        ...source.inherits,
        ...source.classes.flatMap(({ parents, objectParents }) => [...parents, ...objectParents]),
      ]),
    ),
);

/** Writes the type that the compiler inferred. Nothing unless that is plain enough to be sure to mean the same there. */
export function declaredTypeFix(
  { entry: { source } }: Definition,
  member: NameHash,
  lines: readonly (string | undefined)[],
  line: number,
): { type: string; fix: QuickFix } | undefined {
  const inferred = inferredTypeOf(member);
  if (
    inferred === undefined ||
    !/^[\p{L}\p{N}_.,[\] ]+$/u.test(inferred) ||
    /\b(this|with|type|_)\b|\w \w/.test(inferred)
  )
    return undefined;
  const text = lines.slice(line - 1, line + 20).join('\n');
  const named = new RegExp(`^[^\\n]*?\\b(?:def|val|var)\\s+\`?${escaped(member.name)}\`?(?![\\p{L}\\p{N}_])`, 'u').exec(
    text,
  );
  const end = named && endOfBrackets(text, named[0].length);
  if (end === null || !/^\s*=(?!>)/.test(text.slice(end))) return undefined;

  const type = inferred.replace(/[\p{L}\p{N}_.]+/gu, (name) => spellingIn(source, lines, name));
  const before = text.slice(0, end).split('\n');
  const [atLine, column] = [line + before.length - 1, (before.at(-1)?.length ?? 0) + 1];
  const range = { startLine: atLine, startColumn: column, endLine: atLine, endColumn: column };
  // A colon would become part of a name such as `++` or `a_`.
  const colon = /[\p{L}\p{N}\])`]$/u.test(text.slice(0, end)) ? ': ' : ' : ';
  return {
    type,
    fix: { title: `Declare the type ${type}`, edits: [{ path: source.path, range, text: colon + type }] },
  };
}

const ALWAYS_IN_SCOPE =
  /^(scala|scala\.Predef|scala\.package|java\.lang)\.[^.]+$|^scala\.collection\.immutable\.(List|Vector|Set|Map)$/;

/** A simple name where the source is known to mean that class by it, and else the whole name. */
function spellingIn(
  { classes, refers, products }: Source,
  lines: readonly (string | undefined)[],
  qualified: string,
): string {
  const [owner, name] = [ownerOf(qualified), simpleNameOf(qualified)];
  const imports = lines.filter((line) => /^\s*import\b/.test(line ?? '')).join('\n');
  const importsIt = new RegExp(
    `^import ${escaped(owner)}\\.(\\{[^}=]*)?\\b${escaped(name)}\\b(?!\\.| as| ?=>)`,
    'm',
  ).test(imports);
  if (importsIt) return name;
  const hasRival =
    /\b(collection(\.\w+)?|mutable|java\.util)\.[_*]/.test(imports) ||
    new RegExp(`\\b${escaped(name)}\\b`).test(imports) ||
    [...refers, ...classes.map((api) => api.name)].some((other) => other !== qualified && simpleNameOf(other) === name);
  // In Scala 2.12 a bare `Seq` is the wider `scala.collection.Seq`, and the analysis doesn't tell 2.12 from 2.13.
  const isSeq = qualified === 'scala.collection.immutable.Seq' && products.some(({ path }) => path.endsWith('.tasty'));
  const isNear = isSeq || ALWAYS_IN_SCOPE.test(qualified) || classes.some(({ packageName }) => packageName === owner);
  return isNear && !hasRival ? name : qualified.replace(/\.package\./, '.');
}
