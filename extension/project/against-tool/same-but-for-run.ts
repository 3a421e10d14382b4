// Two runs of one generator differ in when they ran, and where.
import { attributeViews } from '../../classfile/attribute-text';
import { readClass } from '../../classfile/class-file';
import { type Mask, withMaskedConstants } from '../../classfile/masked-constants';
import { plainText } from '../../model/bytecode';

const TIME = String.raw`\d\d?\\?:\d\d(\\?:\d\d)?([.,]\d+)?( ?[AP]M)?( ?(Z|UTC|[+-]\d\d\\?:?\d\d))?`;
const MOMENT = new RegExp(
  [
    String.raw`\d{4}[-/.]\d\d[-/.]\d\d([T _@]+${TIME})?`,
    String.raw`\d\d[-/.]\d\d[-/.]\d{4}([ @]+${TIME})?`,
    String.raw`\w{3} \w{3} +\d\d? ${TIME} \S+ \d{4}`,
    String.raw`\b20\d{6}[-_.T]?\d{4,6}\b`,
    String.raw`\b[12]\d{12}\b`,
  ].join('|'),
  'g',
);
const JDK_REQUIRED = /^(requires (java|jdk)\.[\w.]+)@\S+/;
const YEAR_MS = 365 * 24 * 3600 * 1000;

/** The file with the project's folder in place of the copy's, and without the times of the last year. */
export function withoutRun(name: string, bytes: Buffer, { root, copy }: { root: string; copy: string }): Buffer {
  const now = Date.now();
  const years = [now, now - YEAR_MS].map((time) => String(new Date(time).getFullYear()));
  const isRecent = (time: number) => Math.abs(now - time) < YEAR_MS;
  const raw = (text: string) => Buffer.from(text).toString('latin1');
  const mask: Mask = {
    text: (text) =>
      text
        .split(raw(copy))
        .join(raw(root))
        .replace(MOMENT, (found) =>
          isRecent(Number(found)) || years.some((year) => found.includes(year)) ? '' : found,
        ),
    long: (value) => (isRecent(Number(value)) ? 0n : value),
  };
  if (name.endsWith('.class')) return withMaskedConstants(bytes, mask);
  return bytes.includes(0) ? bytes : Buffer.from(mask.text(bytes.toString('latin1')), 'latin1');
}

/** A module descriptor in words, less the JDK's patch version, which Maven takes out for a reproducible build. */
export function descriptorText(bytes: Buffer): string {
  const file = readClass(bytes, 'module-info.class');
  return attributeViews(file, file, 'class')
    .flatMap(({ name, lines }) => [name, ...lines.map((line) => plainText(line).replace(JDK_REQUIRED, '$1'))])
    .sort()
    .join('\n');
}
