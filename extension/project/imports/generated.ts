// Spelter's copy of what a build tool generated. Each content is stored once, and `.spelter/generated` holds the
// files of the current import, under the paths that they have in the tool's own build.
import fs from 'node:fs';
import path from 'node:path';
import { shortDigest } from '../../classfile/digest';
import { sameButForDates } from '../../store/dated-text';
import { STATE_FOLDER, storedPath } from '../../store/layout';
import { removeIfEmpty } from '../../store/lock';
import { readIfPresent, writeAtomically } from '../../store/sealed-file';
import { Stamps, statOf } from '../../store/stamps';
import { filesUnder, isWithin } from '../../store/walk';
import { entriesOf, SOURCE_FILE } from '../folders';
import type { BuildFolder } from '../importers/importer';

/** `path` starts at the folder of generated files, and has forward slashes. `step` is an index into the import's steps. */
export interface GeneratedFile {
  path: string;
  hash: string;
  step?: number;
}

/** Holds the id of the import whose files are all in place. */
const MARKER = '.import';
const stamps = new Stamps();

export const generatedFolder = (root: string) => path.join(root, STATE_FOLDER, 'generated');
export const importsFolder = (root: string) => path.join(root, STATE_FOLDER, 'imports');
const contentsFolder = (root: string) => path.join(importsFolder(root), 'files');

/** Collects the files that one import needs from the tool's build folders. */
export class Keeper {
  /** By the tool's path. */
  readonly kept = new Map<string, GeneratedFile>();
  /** Whether a file says where the project lies, and so is wrong anywhere else. */
  namesRoot = false;
  private readonly folders: BuildFolder[];

  constructor(
    private readonly root: string,
    folders: BuildFolder[],
  ) {
    this.folders = folders.toSorted((a, b) => b.folder.length - a.folder.length);
  }

  isBuilt(location: string): boolean {
    return this.folders.some(({ folder }) => isWithin(location, folder));
  }

  /** Where Spelter has what the tool has at `location`. */
  placeOf(location: string): string {
    const around = this.folders.find(({ folder }) => isWithin(location, folder));
    const usual = around?.standsFor ? around.standsFor + location.slice(around.folder.length) : location;
    return path.join(generatedFolder(this.root), storedPath(this.root, usual).replace(/\.\.\/|:/g, '_/'));
  }

  /** Keeps a file, or a folder's files, if the tool made them. Gives the path to use from now on. */
  keep(location: string, isWanted: (file: string) => boolean = () => true): string {
    if (!this.isBuilt(location)) return location;
    for (const file of filesUnder(location).filter(isWanted)) this.keepAs(file, this.placeOf(file));
    return this.placeOf(location);
  }

  keepAs(file: string, place: string): void {
    if (this.kept.has(file)) return;
    const made = this.withUsualFolders(fs.readFileSync(file));
    // A generator that dates its sources would otherwise have them all compiled after each run.
    const before = SOURCE_FILE.test(place) && statOf(place)?.isFile() ? fs.readFileSync(place) : undefined;
    const bytes = before && sameButForDates(place, before, made) ? before : made;
    const hash = shortDigest(bytes);
    this.namesRoot ||= bytes.includes(this.root);
    const stored = path.join(contentsFolder(this.root), hash);
    if (stamps.hashOf(stored) !== hash) writeAtomically(stored, bytes);
    this.kept.set(file, { path: storedPath(generatedFolder(this.root), place), hash });
  }

  /** A resource that says `${project.build.directory}` must read as it does in the tool's own build. */
  private withUsualFolders(bytes: Buffer): Buffer {
    const moved = this.folders.filter(({ folder, standsFor }) => standsFor && bytes.includes(folder));
    if (moved.length === 0 || bytes.includes(0)) return bytes;
    const raw = (text: string) => Buffer.from(text).toString('latin1');
    const text = moved.reduce(
      (sofar, { folder, standsFor = '' }) => sofar.split(raw(folder)).join(raw(standsFor)),
      bytes.toString('latin1'),
    );
    return Buffer.from(text, 'latin1');
  }
}

export function areInPlace(root: string, id: string, files: GeneratedFile[]): boolean {
  const folder = generatedFolder(root);
  const marked = readIfPresent(path.join(folder, MARKER))?.toString();
  if (files.length === 0 && !fs.existsSync(folder)) return true;
  return marked === id && files.every((file) => stamps.hashOf(path.join(folder, file.path)) === file.hash);
}

export function areStored(root: string, files: GeneratedFile[]): boolean {
  return files.every(({ hash }) => stamps.hashOf(path.join(contentsFolder(root), hash)) === hash);
}

/** Makes the folder of generated files hold just these. One that is right already is left alone. */
export function putInPlace(root: string, id: string, files: GeneratedFile[]): void {
  if (areInPlace(root, id, files)) return;
  const folder = generatedFolder(root);
  fs.rmSync(path.join(folder, MARKER), { force: true });
  const wanted = new Map(files.map((file) => [path.join(folder, file.path), file.hash]));
  removeOthers(folder, wanted);
  for (const [file, hash] of wanted) {
    if (stamps.hashOf(file) !== hash) writeAtomically(file, fs.readFileSync(path.join(contentsFolder(root), hash)));
  }
  if (files.length > 0) writeAtomically(path.join(folder, MARKER), id);
}

export function dropContentsBut(root: string, hashes: Set<string>): void {
  for (const { name } of entriesOf(contentsFolder(root))) {
    if (!hashes.has(name)) fs.rmSync(path.join(contentsFolder(root), name), { force: true });
  }
}

function removeOthers(folder: string, wanted: Map<string, string>): void {
  for (const entry of entriesOf(folder)) {
    const location = path.join(folder, entry.name);
    if (entry.isDirectory()) removeOthers(location, wanted);
    else if (!wanted.has(location)) fs.rmSync(location, { force: true });
  }
  removeIfEmpty(folder);
}
