import { stableDeclaration } from '../classfile/class-api';
import { readClass } from '../classfile/class-file';
import type { ReadEntry } from '../classfile/library-api';
import { hasIdleInitialiser, methodCodeOf } from '../classfile/method-code';
import { summarize } from '../classfile/summary';
import { sameButForDates } from '../store/dated-text';

/**
 * Whether two builds' versions of a product mean the same. javac gives the same bytes whatever it compiles together.
 * scalac's TASTy and pickles differ harmlessly with that, and so may the order of members, so a Scala class is compared
 * by its declarations, and by the instructions that do something. A date in a comment or in `@Generated` doesn't count.
 * `read` gives the module's other products.
 */
export function sameProduct(path: string, one: Uint8Array, other: Uint8Array, read: ReadEntry): boolean {
  if (Buffer.compare(one, other) === 0 || path.endsWith('.tasty')) return true;
  if (!path.endsWith('.class')) return sameButForDates(path, one, other);
  const meaning = scalaMeaningOf(one, path, read);
  return meaning !== undefined && meaning === scalaMeaningOf(other, path, read);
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
  const declarations = members.map((member) => stableDeclaration(member.declaration));
  return [declaration, ...declarations.sort(), ...code.sort()].join('\n');
}
