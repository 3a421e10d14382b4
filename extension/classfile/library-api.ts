import { HEADER, type ClassApi } from '../model/api';
import { getOrCreate } from '../model/collections';
import { apiOfClassFiles } from './class-api';
import { readClass, type ClassFile } from './class-file';
import { shortDigest } from './digest';
import type { Definition } from './name-table';
import { macrosInPickle, namesInPickle, pickleOf, scalaKindOf } from './scala-signature';
import { type Expanded, expandedInTasty } from './tasty/expanded';
import { namesInTasty } from './tasty/format';

export type ReadEntry = (name: string) => Uint8Array | undefined;

/** What a top-level Scala class keeps for scalac, on behalf of the classes nested in it too. */
interface ScalaView {
  digest: string;
  expanded: Expanded[];
}

const views = new WeakMap<ReadEntry, Map<string, ScalaView | null>>();

/**
 * The API of a class that comes without its source. `entries` are the class files of the class and its companion.
 * Any change to a Scala class's pickle or TASTy counts as a change to its header. So does one to `surroundings`, a digest
 * of the library's classes: its aliases and implicits may rest on any of those, and its bytecode doesn't say which.
 */
export function libraryApi(entries: string[], read: ReadEntry, surroundings?: () => string): ClassApi | undefined {
  const files = entries.flatMap((entry) => classAt(entry, read) ?? []);
  const [first] = files;
  if (!first) return undefined;
  if (files.every((file) => scalaKindOf(file) === undefined)) return apiOfClassFiles(files, 'java');
  const view = viewOf(first.name, read);
  const signature = `Scala signature ${view?.digest ?? 'absent'}${surroundings ? `, in library ${surroundings()}` : ''}`;
  const definitions: Definition[] = [
    { name: HEADER, scope: 'regular', isStatic: false, signature },
    ...(view?.expanded ?? []).map(({ name, macro }): Definition => {
      const mark = macro ? 'macro' : 'inline';
      return { name, scope: 'regular', isStatic: false, signature: `${mark} ${name}`, marks: [mark] };
    }),
  ];
  const api = apiOfClassFiles(files, 'scala', definitions);
  return api && { ...api, binaryOnly: true };
}

/** The simple names in the Scala signatures that a top-level class file holds, or has beside it. */
export function scalaNamesOf(entry: string, read: ReadEntry): string[] {
  const beside = entry.replace(/\.class$/, '.tasty');
  const tasty = read(beside);
  if (tasty) return namesInTasty(tasty, beside);
  const file = classAt(entry, read);
  const pickle = file && pickleOf(file);
  return pickle ? namesInPickle(pickle, entry) : [];
}

/** Tries each place where the name of the top-level class could end, since `$` also spells operators. */
function viewOf(binaryName: string, read: ReadEntry): ScalaView | undefined {
  const known = getOrCreate(views, read, () => new Map<string, ScalaView | null>());
  for (const { index } of `${binaryName}$`.matchAll(/\$/g)) {
    const top = binaryName.slice(0, index);
    const view = getOrCreate(known, top, () => readView(top, read));
    if (view) return view;
  }
  return undefined;
}

function readView(top: string, read: ReadEntry): ScalaView | null {
  const tasty = read(`${top}.tasty`);
  if (tasty) return { digest: shortDigest(tasty), expanded: expandedInTasty(tasty, `${top}.tasty`) };
  const file = classAt(`${top}.class`, read);
  const pickle = file && pickleOf(file);
  if (!pickle) return null;
  const expanded = macrosInPickle(pickle, file.file).map((name) => ({ name, macro: true }));
  return { digest: shortDigest(pickle), expanded };
}

function classAt(entry: string, read: ReadEntry): ClassFile | undefined {
  const bytes = read(entry);
  return bytes && readClass(bytes, entry);
}
