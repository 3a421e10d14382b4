import { join } from 'node:path';
import { messageOf, SpelterError } from '../model/errors';
import { readAt, withFile } from './files';

const MAGIC = 0xcafedada;
const HEADER_SIZE = 28;
/** The kinds of value that describe a resource. */
const [MODULE, PARENT, BASE, EXTENSION, OFFSET, COMPRESSED_SIZE, SIZE] = [1, 2, 3, 4, 5, 6, 7];

interface Resource {
  offset: number;
  size: number;
  compressed: boolean;
}

/** The classes of a JDK, which it keeps in `lib/modules`. Not every JDK has them as jmods too. */
export class RuntimeImage {
  readonly path: string;
  /** By module, then by a name such as `java/lang/String.class`. */
  readonly modules = new Map<string, Map<string, Resource>>();

  constructor(javaHome: string) {
    this.path = join(javaHome, 'lib', 'modules');
    try {
      withFile(this.path, 'r', (fd) => this.readIndex(fd));
    } catch (cause) {
      throw new SpelterError(`${this.path} can't be read: ${messageOf(cause)}. Set JAVA_HOME to another JDK.`);
    }
  }

  read(module: string, name: string): Uint8Array {
    const { offset, size } = this.resource(module, name);
    return withFile(this.path, 'r', (fd) => readAt(fd, offset, size));
  }

  /** The classes of a module lie together, so one read gets them all. */
  readEach(module: string, names: string[]): Uint8Array[] {
    const resources = names.map((name) => this.resource(module, name));
    const end = resources.reduce((most, { offset, size }) => Math.max(most, offset + size), 0);
    const start = resources.reduce((least, { offset }) => Math.min(least, offset), end);
    const span = withFile(this.path, 'r', (fd) => readAt(fd, start, end - start));
    return resources.map(({ offset, size }) => span.subarray(offset - start, offset - start + size));
  }

  private resource(module: string, name: string): Resource {
    const resource = this.modules.get(module)?.get(name);
    if (!resource) throw new SpelterError(`The module ${module} of the JDK has no ${name}.`);
    if (resource.compressed) throw new SpelterError(`${this.path} is compressed. Set JAVA_HOME to a full JDK.`);
    return resource;
  }

  private readIndex(fd: number): void {
    const header = readAt(fd, 0, HEADER_SIZE);
    if (header.readUInt32LE(0) !== MAGIC) throw new Error('it is not a little-endian runtime image');
    const count = header.readUInt32LE(16);
    const locationsAt = HEADER_SIZE + 8 * count;
    const stringsAt = locationsAt + header.readUInt32LE(20);
    const index = readAt(fd, 0, stringsAt + header.readUInt32LE(24));
    const strings = index.toString('latin1', stringsAt);
    const text = (at = 0) => strings.slice(at, strings.indexOf('\0', at));

    for (let i = 0; i < count; i++) {
      const values = readValues(index, locationsAt + index.readUInt32LE(HEADER_SIZE + 4 * (count + i)));
      if (text(values[EXTENSION]) !== 'class') continue;
      const [module, parent] = [text(values[MODULE]), text(values[PARENT])];
      const resources = this.modules.get(module) ?? new Map<string, Resource>();
      this.modules.set(module, resources);
      resources.set(`${parent && `${parent}/`}${text(values[BASE])}.class`, {
        offset: index.length + (values[OFFSET] ?? 0),
        size: values[SIZE] ?? 0,
        compressed: Boolean(values[COMPRESSED_SIZE]),
      });
    }
  }
}

/** Each value starts with a byte that holds its kind and its length. Kind 0 ends the list. */
function readValues(index: Buffer, start: number): number[] {
  const values = [0, 0, 0, 0, 0, 0, 0, 0];
  for (let at = start, head = index[at] ?? 0; head >= 8; head = index[at] ?? 0) {
    const end = at + 2 + (head & 7);
    let value = 0;
    for (at++; at < end; at++) value = value * 256 + (index[at] ?? 0);
    values[head >> 3] = value;
  }
  return values;
}
