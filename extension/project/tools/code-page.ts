// On Windows the `java` launcher reads its arguments in the system's code page, those in a file too.
import { type Jdk, propertyOf } from '../../compilers/jdk';

/** Java's names for the code pages of two bytes. Any other, such as `Cp1252`, goes by its number. */
const DOUBLE_BYTE: Record<string, string> = { MS932: 'shift_jis', GBK: 'gbk', MS949: 'euc-kr', MS950: 'big5' };

/** Gives the function that makes a text's bytes. A character that the code page lacks becomes `?`, as on a command line. */
export function launcherEncoderOf(jdk: Jdk): (text: string) => Buffer {
  const name = process.platform === 'win32' ? (propertyOf(jdk.tool('java'), 'sun.jnu.encoding') ?? '') : '';
  const label = DOUBLE_BYTE[name] ?? /^(?:Cp|MS)(125\d|874)$/.exec(name)?.[1]?.replace(/^/, 'windows-');
  if (label === undefined) return (text) => Buffer.from(text);
  const decoder = new TextDecoder(label);
  const singles = Array.from({ length: 256 }, (_, byte) => [byte]);
  const pairs =
    name in DOUBLE_BYTE ? singles.slice(128).flatMap((lead) => singles.map((trail) => [...lead, ...trail])) : [];
  const table = new Map([...pairs, ...singles].map((bytes) => [decoder.decode(Uint8Array.from(bytes)), bytes]));
  return (text) => Buffer.from(Array.from(text).flatMap((character) => table.get(character) ?? '?'.charCodeAt(0)));
}
