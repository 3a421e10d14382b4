import type { MethodCode } from '../classfile/method-code';
import { decodeOperators } from '../model/class-names';

/** How TASTy's magic number starts in Base64, which is how Scala 3 keeps a quote in a class file. */
const PICKLED_QUOTE = 'XKGrH';
const WORD = /^[\p{L}_$][\p{L}\p{N}_$.]*$/u;
const BUILDS_TREES = /^scala\/(reflect|quoted)\//;
const LOOKS_AT_SYMBOLS =
  /^scala\/(quoted\/Quotes\$reflectModule\$(Symbol|Implicits)|reflect\/api\/(Symbols|Types|Mirror)|reflect\/macros\/(Typers|Enclosures))/;
const RUNS_BY_NAME = /^(java\/lang\/Class#forName|java\/.*ClassLoader#loadClass|scala\/reflect\/.*#eval)$/;
const SEARCHES = /^(summon|inferImplicit\w+|typecheck|enclosing(Class|Owner|Method|Def|Impl))$/;

/**
 * The names that compile-time code holds as data: in quotes, in quasiquotes, or to look a class up by. No call shows
 * them. Outside code that builds trees, only a qualified name counts.
 */
export function namesQuotedBy({ strings, calls }: MethodCode): string[] {
  const buildsTrees = calls.some(({ owner }) => BUILDS_TREES.test(owner));
  return strings.flatMap((text) => {
    if (text.startsWith(PICKLED_QUOTE)) return wordsOf(Buffer.from(text, 'base64'));
    return WORD.test(text) && (buildsTrees || text.includes('.')) ? [decodeOperators(text)] : [];
  });
}

/** Whether the code asks about definitions or searches for an implicit, and so can see more than it was handed. */
export function looksAround({ calls }: MethodCode): boolean {
  return calls.some(
    ({ owner, name }) => LOOKS_AT_SYMBOLS.test(owner) || (BUILDS_TREES.test(owner) && SEARCHES.test(name)),
  );
}

/** Whether the code loads a class or evaluates a tree, and so may run whatever it was handed. */
export function runsByName({ calls }: MethodCode): boolean {
  return calls.some(({ owner, name }) => RUNS_BY_NAME.test(`${owner}#${name}`));
}

/** In a TASTy name table, the tag and the length before each name are no letters. */
function wordsOf(tasty: Buffer): string[] {
  return tasty.toString().match(/[\p{L}_][\p{L}\p{N}_]*|[!#%&*+\-/:<=>?@\\^|~]+/gu) ?? [];
}
