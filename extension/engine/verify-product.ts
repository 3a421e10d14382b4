import { steadyDeclaration } from '../classfile/class-api';
import { readClass } from '../classfile/class-file';
import type { ReadEntry } from '../classfile/library-api';
import { hasIdleInitialiser, methodCodeOf } from '../classfile/method-code';
import { summarize } from '../classfile/summary';

/** As ISO 8601 has it, and as `java.util.Date` prints it. */
const DATE = /\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.]*(Z|[+-]\d\d:?\d\d)?|\w{3} \w{3} \d\d \d\d:\d\d:\d\d \S+ \d{4}/g;
/** The lines in which a generator may say when it ran, to no effect on a program. */
const DATED_LINES: Record<string, RegExp> = {
  java: /^.*(@[\w.]*Generated\b|^\s*(date\s*=|\/\/|\/?\*)).*$/gm,
  scala: /^\s*(\/\/|\/?\*).*$/gm,
  properties: /^[#!].*$/gm,
};

/**
 * Whether two builds' versions of a product mean the same. javac gives the same bytes whatever it compiles together.
 * scalac's TASTy and pickles differ harmlessly with that, and so may the order of members, so a Scala class is compared
 * by its declarations, and by the instructions that do something. A date in a comment or in `@Generated` doesn't count.
 * `read` gives the module's other products.
 */
export function sameProduct(path: string, one: Uint8Array, other: Uint8Array, read: ReadEntry): boolean {
  if (Buffer.compare(one, other) === 0 || path.endsWith('.tasty')) return true;
  const dated = DATED_LINES[/\.(java|scala|properties)$/.exec(path)?.[1] ?? ''];
  if (dated) return withoutDates(one, dated) === withoutDates(other, dated);
  if (!path.endsWith('.class')) return false;
  const meaning = scalaMeaningOf(one, path, read);
  return meaning !== undefined && meaning === scalaMeaningOf(other, path, read);
}

function withoutDates(bytes: Uint8Array, lines: RegExp): string {
  return Buffer.from(bytes)
    .toString('latin1')
    .replace(lines, (line) => line.replace(DATE, ''));
}

function scalaMeaningOf(bytes: Uint8Array, path: string, read: ReadEntry): string | undefined {
  const file = readClass(bytes, path);
  const { scala, declaration, members } = summarize(file);
  if (scala === undefined) return undefined;
  const isIdleTrait = (name: string) => {
    const trait = read(`${name}.class`);
    return trait !== undefined && hasIdleInitialiser(readClass(trait, name));
  };
  const code = methodCodeOf(file, isIdleTrait).map(
    ({ name, descriptor, fingerprint }) => `${name}${descriptor} ${fingerprint}`,
  );
  const declarations = members.map((member) => steadyDeclaration(member.declaration));
  return [declaration, ...declarations.sort(), ...code.sort()].join('\n');
}
