import { ClassFormatError } from './format-error';

/** Java's variant of UTF-8 (JVMS 4.4.7): no zero byte, and each half of a surrogate pair on its own. */
export function decodeModifiedUtf8(bytes: Buffer, start: number, end: number, file: string): string {
  let at = start;
  while (at < end && (((bytes[at] ?? 0) - 1) & 0xff) < 0x7f) at++;
  if (at === end) return bytes.toString('latin1', start, end);

  const units = Buffer.allocUnsafe(2 * (end - start));
  let length = 0;
  const malformed = () => new ClassFormatError(file, at - 1, 'a string is not modified UTF-8');
  const continuation = () => {
    const byte = bytes[at++] ?? 0;
    if (at > end || (byte & 0xc0) !== 0x80) throw malformed();
    return byte & 0x3f;
  };
  for (at = start; at < end;) {
    let unit = bytes[at++] ?? 0;
    if ((unit & 0xe0) === 0xc0) unit = ((unit & 0x1f) << 6) | continuation();
    else if ((unit & 0xf0) === 0xe0) unit = ((unit & 0x0f) << 12) | (continuation() << 6) | continuation();
    else if (unit === 0 || unit > 0x7f) throw malformed();
    units[length++] = unit & 0xff;
    units[length++] = unit >> 8;
  }
  return units.toString('utf16le', 0, length);
}
