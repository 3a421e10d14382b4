import { createHash, type Hash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { threadId } from 'node:worker_threads';
import { remove, rename, whenFree } from '../archive/sharing';
import { shortDigest } from '../classfile/digest';
import { codeOf, SpelterError } from '../model/errors';

/** Raise it when what is stored changes shape, and read the earlier versions too. */
export const FORMAT_VERSION = 1;

/**
 * Every file of the state has one form: a header line with the format's version, then batches. A batch is some lines of
 * JSON and a line with their checksum. A reader takes the batches up to the first that is cut or damaged.
 */
export interface SealedFile {
  batches: unknown[][];
  /** Whether every byte was accounted for. */
  whole: boolean;
}

const NEWLINE = 10;
const SEAL = '#';
const SEAL_LENGTH = 16;
/** A large module's state goes out in pieces of about this length, and is never in memory a second time. */
const PIECE_LENGTH = 64 << 10;

/** Nothing if there is no such file. It is an error if a newer Spelter wrote it. */
export function readSealed(file: string, mostBatches = Infinity): SealedFile | undefined {
  const bytes = readIfPresent(file);
  if (!bytes) return undefined;
  const batches: unknown[][] = [];
  let start = bytes.indexOf(NEWLINE) + 1;
  const header = bytes.toString('latin1', 0, Math.min(start, 80));
  const version = Number(header.split(' ')[1]);
  if (header !== headerOf(version)) return { batches, whole: false };
  if (version > FORMAT_VERSION) {
    throw new SpelterError(
      `${file} was written by a newer Spelter (format ${version}, and this one reads up to ${FORMAT_VERSION}). ` +
        'It was left as it is. Update Spelter, or delete the .spelter folder to start afresh.',
    );
  }
  while (start < bytes.length && batches.length < mostBatches) {
    const end = bytes.indexOf(`\n${SEAL}`, start) + 1;
    const next = end === 0 ? 0 : bytes.indexOf(NEWLINE, end) + 1;
    const body = bytes.subarray(start, end);
    if (next === 0 || bytes.toString('latin1', end, next) !== sealOf(createHash('sha256').update(body)))
      return { batches, whole: false };
    batches.push(parseLines(body));
    start = next;
  }
  return { batches, whole: true };
}

/** Replaces the file in one step. Gives its size. */
export function writeSealed(file: string, batches: unknown[][], version = FORMAT_VERSION): number {
  let size = 0;
  replace(file, (temporary) => {
    const descriptor = fs.openSync(temporary, 'w');
    try {
      fs.writeFileSync(descriptor, headerOf(version));
      for (const batch of batches) for (const piece of piecesOf(batch)) fs.writeFileSync(descriptor, piece);
      size = fs.fstatSync(descriptor).size;
    } finally {
      fs.closeSync(descriptor);
    }
  });
  return size;
}

/** Gives the number of bytes added. */
export function appendSealed(file: string, batch: unknown[]): number {
  const descriptor = whenFree(() => fs.openSync(file, 'a'));
  try {
    let size = 0;
    for (const piece of piecesOf(batch)) {
      fs.writeFileSync(descriptor, piece);
      size += Buffer.byteLength(piece);
    }
    return size;
  } finally {
    fs.closeSync(descriptor);
  }
}

export function writeAtomically(file: string, bytes: Uint8Array | string): void {
  replace(file, (temporary) => fs.writeFileSync(temporary, bytes));
}

/** Does what writes a file, making the file's folder only if that turns out to be missing. */
export function inFolder(file: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    write();
  }
}

export function readIfPresent(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes(codeOf(error) ?? '')) return undefined;
    if (codeOf(error) === 'ERR_FS_FILE_TOO_LARGE') {
      throw new SpelterError(`${file} is over 2 GB, the limit for a file that a build reads. Move it away.`);
    }
    throw error;
  }
}

function replace(file: string, write: (temporary: string) => void): void {
  const temporary = `${file}.${process.pid}-${threadId}.tmp`;
  try {
    inFolder(file, () => write(temporary));
    rename(temporary, file);
  } catch (error) {
    if (fs.existsSync(temporary)) remove(temporary);
    throw error;
  }
}

function* piecesOf(batch: unknown[]): Generator<string> {
  const checksum = createHash('sha256');
  let piece = '';
  for (const record of batch) {
    piece += JSON.stringify(record) + '\n';
    if (piece.length < PIECE_LENGTH) continue;
    checksum.update(piece);
    yield piece;
    piece = '';
  }
  yield piece + sealOf(checksum.update(piece));
}

function parseLines(body: Buffer): unknown[] {
  const records: unknown[] = [];
  for (let start = 0, end; (end = body.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
    records.push(JSON.parse(body.toString('utf8', start, end)));
  }
  return records;
}

/** With a checksum of its own, so that a flipped bit is not taken for a newer version. */
function headerOf(version: number): string {
  return `spelter ${version} ${shortDigest(`spelter ${version}`)}\n`;
}

function sealOf(checksum: Hash): string {
  return `${SEAL}${checksum.digest('hex').slice(0, SEAL_LENGTH)}\n`;
}
