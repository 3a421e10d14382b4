import fs from 'node:fs';
import path from 'node:path';
import type { ClassFile } from '../classfile/class-file';
import type { EntryLocation } from '../model/bytecode';
import { type Container, isFile, JDK_PREFIX } from './containers';
import type { SourceText } from './questions';
import { orNothing, type Shelf } from './shelf';
import { sourceOf, type Surroundings } from './surroundings';

const SOURCE_ROOTS = ['', 'src', 'src/main/java', 'src/main/scala', 'src/test/java', 'src/test/scala'];
/** Enough to get from `build/classes/java/main` to the folder of its project. */
const LEVELS_UP = 4;

/** The source that a build has recorded, or else one that lies where tools usually keep it. */
export function sourceTextOf(
  shelf: Shelf,
  place: EntryLocation,
  c: ClassFile,
  around?: Surroundings,
): SourceText | undefined {
  const container = shelf.container(place.container);
  const recorded = around && sourceOf(place, around);
  if (recorded) return fromFile(path.resolve(around.root, recorded.path), container, place);
  const index = c.attribute('SourceFile');
  const fileName = index === undefined ? '' : path.basename(c.pool.utf8(index));
  if (!/\.(java|scala|kt|groovy)$/.test(fileName)) return undefined;
  const relative = path.posix.join(path.posix.dirname(c.name), fileName);

  if (container.kind === 'module') {
    const entry = `${place.container.slice(JDK_PREFIX.length)}/${relative}`;
    return fromArchive(shelf, path.join(shelf.jdk.home, 'lib', 'src.zip'), entry);
  }
  const published = container.kind === 'jar' ? place.container.replace(/(\.jar)?$/, '-sources.jar') : undefined;
  const archived = published && fromArchive(shelf, published, relative);
  if (archived) return archived;
  for (let up = 0; up <= LEVELS_UP; up++) {
    const folder = path.join(place.container, '../'.repeat(up));
    const file = SOURCE_ROOTS.map((root) => path.join(folder, root, relative)).find(isFile);
    if (file !== undefined) return fromFile(file, container, place);
  }
  return undefined;
}

function fromFile(file: string, container: Container, { entry }: EntryLocation): SourceText | undefined {
  if (!isFile(file)) return undefined;
  const compiled = container.kind === 'folder' ? path.join(container.path, entry) : container.path;
  const newer = fs.statSync(file).mtimeMs > fs.statSync(compiled).mtimeMs;
  return { file, lines: linesOf(fs.readFileSync(file)), newer };
}

function fromArchive(shelf: Shelf, archive: string, entry: string): SourceText | undefined {
  return orNothing(() => ({ lines: linesOf(shelf.container(archive).read(entry)), newer: false }));
}

function linesOf(bytes: Uint8Array): string[] {
  return new TextDecoder().decode(bytes).split(/\r\n?|\n/);
}
