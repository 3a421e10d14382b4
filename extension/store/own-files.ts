// Outside its state folder, Spelter replaces or deletes a file only after asking here.
import fs from 'node:fs';
import path from 'node:path';
import { codeOf, SpelterError } from '../model/errors';
import { writeAtomically } from './sealed-file';
import { linksResolved, statOf } from './stamps';

/** Tells whether Spelter wrote a plain file: by a ledger, or by a format that nothing else writes. */
export type Proof = (file: string) => boolean;

const MAX_LINKS = 40;

/** What lies at a path. A link, a folder or a device is never Spelter's, which makes none in the place of a file. */
export function ownerOf(file: string, isOwn: Proof): 'nobody' | 'spelter' | 'user' {
  const stats = lstatOf(file);
  if (!stats) return 'nobody';
  return stats.isFile() && isOwn(file) ? 'spelter' : 'user';
}

/** Gives the place to write to, with links resolved. Throws if something of the user's lies there. */
export function claim(file: string, isOwn: Proof, cure: string): string {
  const real = realPathOf(file);
  if (ownerOf(real, (found) => statOf(found)?.size === 0 || isOwn(found)) === 'user') throw notOurs(file, cure);
  return real;
}

/** Writes the file that a command was asked for, in place of nothing but an earlier one of its kind. */
export function writeOwnFile(file: string, bytes: Uint8Array | string, isOwn: Proof): void {
  writeAtomically(claim(file, isOwn, 'name another file'), bytes);
}

export function notOurs(file: string, cure: string): SpelterError {
  return new SpelterError(`${file} exists, and Spelter did not write it. Move or delete it, or ${cure}.`);
}

/** Where a file lies once links are followed, or would lie if it were made. */
export function realPathOf(file: string, links = 0): string {
  if (statOf(file)) return linksResolved(file);
  const parent = path.dirname(file);
  if (parent === file) return file;
  const folder = realPathOf(parent, links);
  const inFolder = path.join(folder, path.basename(file));
  const dangles = links < MAX_LINKS && lstatOf(inFolder)?.isSymbolicLink();
  return dangles ? realPathOf(path.resolve(folder, fs.readlinkSync(inFolder)), links + 1) : inFolder;
}

export function lstatOf(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if (codeOf(error) === 'ELOOP' || codeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}
