import fs from 'node:fs';
import path from 'node:path';
import { isFolder, isSafeName } from '../archive/entry-names';
import type { EachEntry } from '../archive/files';
import { Jar } from '../archive/jar';
import type { RuntimeImage } from '../archive/runtime-image';
import { SpelterError } from '../model/errors';

/** Something that holds class files: a jar, a folder, or a module of the JDK. */
export interface Container {
  /** Absolute, or such as `jrt:/java.base`. */
  path: string;
  kind: 'jar' | 'folder' | 'module';
  /** Of its files, with forward slashes. */
  names(): string[];
  has(name: string): boolean;
  read(name: string): Uint8Array;
  /** The faster way to read many. */
  readEach(names: string[], use: EachEntry): Promise<void> | void;
  /** How a message names one of its files. */
  describe(name: string): string;
}

export const JDK_PREFIX = 'jrt:/';

export function jarContainer(file: string): Container {
  const jar = Jar.openSync(file);
  return {
    path: file,
    kind: 'jar',
    names: () => [...jar.entries.keys()].filter((name) => !isFolder(name)),
    has: (name) => jar.entries.has(name),
    read: (name) => jar.read(name),
    readEach: (names, use) => jar.readEach(names, use),
    describe: (name) => `${name} in ${file}`,
  };
}

export function folderContainer(folder: string): Container {
  const has = (name: string) => isSafeName(name) && isFile(path.join(folder, name));
  const read = (name: string) => {
    if (!has(name)) throw new SpelterError(`${path.join(folder, name)} does not exist. Build it again.`);
    return fs.readFileSync(path.join(folder, name));
  };
  return {
    path: folder,
    kind: 'folder',
    names: () =>
      fs
        .readdirSync(folder, { recursive: true, encoding: 'utf8' })
        .map((name) => name.split(path.sep).join('/'))
        .filter(has)
        .sort(),
    has,
    read,
    readEach: (names, use) => names.forEach((name) => use(read(name), name)),
    describe: (name) => path.join(folder, name),
  };
}

export function moduleContainer(image: RuntimeImage, module: string): Container {
  const classes = image.classesOf(module);
  if (classes.size === 0) throw new SpelterError(`The JDK has no module ${module}. Try ${JDK_PREFIX}java.base.`);
  return {
    path: JDK_PREFIX + module,
    kind: 'module',
    names: () => [...classes.keys()].sort(),
    has: (name) => classes.has(name),
    read: (name) => image.read(module, name),
    readEach: (names, use) => image.readEach(module, names, use),
    describe: (name) => `${JDK_PREFIX}${module}/${name}`,
  };
}

/** A name in a class file can be one that the file system refuses. */
export function isFile(file: string): boolean {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}
