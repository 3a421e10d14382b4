import { libraryApi, type ReadEntry } from '../classfile/library-api';
import type { ClassApi } from '../model/api';
import type { Container } from './containers';

/** Gives the name hashes that a build would take from a class file of this container, and from its companion's. */
export function apiReader(container: Container): (entry: string) => ClassApi | undefined {
  const read: ReadEntry = (name) => (container.has(name) ? container.read(name) : undefined);
  return (entry) => {
    const stem = entry.replace(/\$?\.class$/, '');
    return libraryApi([`${stem}.class`, `${stem}$.class`], read);
  };
}
