import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { SpelterError } from '../model/errors';
import { foldersOf, inJarOrder, isFolder, isSafeName } from './entry-names';
import { withFile, writeAt } from './files';
import { remove, rename } from './sharing';
import type { ZipEntry } from './zip-format';
import { compress, type Compressed, directoryOf, localHeader } from './zip-records';

/** Writes a jar whose bytes depend on nothing but the names and contents given. It appears whole or not at all. */
export function writeJar(path: string, files: ReadonlyMap<string, Uint8Array>): void {
  const sources = new Map<string, () => Compressed>();
  for (const [name, content] of files) sources.set(checkedName(path, name), () => compress(content));
  for (const folder of foldersOf(files.keys())) sources.set(folder, () => FOLDER);
  replaceJar(path, sources);
}

export const FOLDER = compress(new Uint8Array());

/** Where a jar is written before it takes its place. */
export function draftOf(path: string): string {
  return `${path}.spelter-draft`;
}

export function checkedName(jar: string, name: string): string {
  if (isSafeName(name) && !isFolder(name)) return name;
  throw new SpelterError(`${jar} can't hold an entry named ${JSON.stringify(name)}. Give the file a plain name.`);
}

export interface Staying {
  entries: Map<string, ZipEntry>;
  /** That of the whole file. */
  length: number;
}

export interface Written extends Staying {
  directoryAt: number;
}

export function replaceJar(path: string, sources: Map<string, () => Compressed>): Written {
  const draft = draftOf(path);
  mkdirSync(dirname(path), { recursive: true });
  try {
    const written = withFile(draft, 'w', (fd) => appendEntries(fd, { entries: new Map(), length: 0 }, sources));
    rename(draft, path);
    return written;
  } finally {
    remove(draft);
  }
}

const BATCH_SIZE = 1 << 20;

/** Writes entries after all that the file holds, and then a central directory of those and the ones that stay. */
export function appendEntries(fd: number, staying: Staying, sources: Map<string, () => Compressed>): Written {
  const entries = new Map(staying.entries);
  let [written, offset] = [staying.length, staying.length];
  let batch: Uint8Array[] = [];
  const add = (bytes: Uint8Array) => {
    batch.push(bytes);
    offset += bytes.length;
  };
  const flush = () => {
    writeAt(fd, written, Buffer.concat(batch));
    [written, batch] = [offset, []];
  };
  for (const [name, source] of inJarOrder(sources)) {
    const { data, ...entry } = source();
    entries.set(name, { ...entry, offset });
    add(localHeader(name, entry));
    add(data);
    if (offset - written > BATCH_SIZE) flush();
  }
  const directoryAt = offset;
  add(directoryOf(inJarOrder(entries), offset));
  flush();
  return { entries, length: offset, directoryAt };
}
