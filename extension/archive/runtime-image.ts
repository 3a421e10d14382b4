import { join } from 'node:path';
import { getOrCreate } from '../model/collections';
import { messageOf, SpelterError } from '../model/errors';
import { type EachEntry, readAt, withFile } from './files';

const MAGIC = 0xcafedada;
const HEADER_SIZE = 28;
/** The kinds of value that describe a resource. */
const [MODULE, PARENT, BASE, EXTENSION, OFFSET, COMPRESSED_SIZE, SIZE] = [1, 2, 3, 4, 5, 6, 7];

/** The classes of a JDK, which it keeps in `lib/modules`. Not every JDK has them as jmods too. */
export class RuntimeImage {
  readonly path: string;
  private readonly index: Buffer;
  private readonly strings: string;
  /** By module, where in the index each of its resources is described. */
  private readonly locations = new Map<string, number[]>();
  private readonly classes = new Map<string, Map<string, number>>();

  constructor(javaHome: string) {
    this.path = join(javaHome, 'lib', 'modules');
    try {
      const { index, strings, byModule } = withFile(this.path, 'r', readIndex);
      this.index = index;
      this.strings = strings;
      for (const [module, locations] of byModule) this.locations.set(this.text(module), locations);
    } catch (cause) {
      throw new SpelterError(`${this.path} can't be read: ${messageOf(cause)}. Set JAVA_HOME to another JDK.`);
    }
  }

  get modules(): string[] {
    return [...this.locations.keys()];
  }

  /** Takes a name such as `java/lang/String.class`. */
  moduleOf(name: string): string | undefined {
    return ['java.base', ...this.locations.keys()].find((module) => this.classesOf(module).has(name));
  }

  /** By name, where each is described. Empty for a module that the JDK doesn't have. */
  classesOf(module: string): ReadonlyMap<string, number> {
    return getOrCreate(this.classes, module, () => {
      const classes = new Map<string, number>();
      for (const location of this.locations.get(module) ?? []) {
        const text = (kind: number) => this.text(valueOf(this.index, location, kind));
        if (text(EXTENSION) !== 'class') continue;
        const parent = text(PARENT);
        classes.set(`${parent && `${parent}/`}${text(BASE)}.class`, location);
      }
      return classes;
    });
  }

  read(module: string, name: string): Uint8Array {
    const { offset, size } = this.extentOf(module, name);
    return withFile(this.path, 'r', (fd) => readAt(fd, offset, size));
  }

  /** One buffer serves all, since fresh memory costs more than the reading does. */
  readEach(module: string, names: string[], use: EachEntry): void {
    let buffer = Buffer.alloc(0);
    withFile(this.path, 'r', (fd) => {
      for (const name of names) {
        const { offset, size } = this.extentOf(module, name);
        if (size > buffer.length) buffer = Buffer.allocUnsafe(2 * size);
        use(readAt(fd, offset, size, buffer), name);
      }
    });
  }

  private extentOf(module: string, name: string): { offset: number; size: number } {
    const { index } = this;
    const location = this.classesOf(module).get(name);
    if (location === undefined) throw new SpelterError(`The module ${module} of the JDK has no ${name}.`);
    if (valueOf(index, location, COMPRESSED_SIZE) > 0) {
      throw new SpelterError(`${this.path} is compressed. Set JAVA_HOME to a full JDK.`);
    }
    return { offset: index.length + valueOf(index, location, OFFSET), size: valueOf(index, location, SIZE) };
  }

  private text(at: number): string {
    return this.strings.slice(at, this.strings.indexOf('\0', at));
  }
}

function readIndex(fd: number): { index: Buffer; strings: string; byModule: Map<number, number[]> } {
  const header = readAt(fd, 0, HEADER_SIZE);
  if (header.readUInt32LE(0) !== MAGIC) throw new Error('it is not a little-endian runtime image');
  const count = header.readUInt32LE(16);
  const locationsAt = HEADER_SIZE + 8 * count;
  const stringsAt = locationsAt + header.readUInt32LE(20);
  const index = readAt(fd, 0, stringsAt + header.readUInt32LE(24));
  const byModule = new Map<number, number[]>();
  for (let at = locationsAt - 4 * count; at < locationsAt; at += 4) {
    const location = locationsAt + index.readUInt32LE(at);
    getOrCreate(byModule, valueOf(index, location, MODULE), () => []).push(location);
  }
  return { index, strings: index.toString('latin1', stringsAt), byModule };
}

/** Each value starts with a byte that holds its kind and its length. Kind 0 ends the list, and one left out is 0. */
function valueOf(index: Buffer, location: number, kind: number): number {
  for (let at = location, head = index[at] ?? 0; head >= 8; head = index[at] ?? 0) {
    const end = at + 2 + (head & 7);
    if (head >> 3 === kind) {
      let value = 0;
      while (++at < end) value = value * 256 + (index[at] ?? 0);
      return value;
    }
    at = end;
  }
  return 0;
}
