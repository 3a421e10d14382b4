import fs from 'node:fs';
import path from 'node:path';
import { SpelterError } from '../model/errors';
import { STATE_FOLDER } from './layout';
import { linksResolved, statOf } from './stamps';

type Skips = (folder: string, name: string) => boolean;
/** `real` is where the file lies once links are followed. */
type Visit = (file: string, real: string) => void;

const MAX_DEPTH = 128;
const MAX_LINKS = 10_000;
/** What Node puts in place of bytes that are no UTF-8. */
const UNREADABLE = '\uFFFD';

/** The files under a folder, or the file itself. Links are followed, but each real folder is entered once. */
export function filesUnder(top: string, skips: Skips = isToolFolder): string[] {
  const files: string[] = [];
  walk([top], skips, (file) => files.push(file));
  return files;
}

/** The files under a folder by every path that leads to them without a loop, as `cp -rL` finds them. */
export function everyPathUnder(top: string, onBrokenLink: (link: string) => unknown): string[] {
  const files: string[] = [];
  let links = 0;
  const enter = (folder: string, around: string[]) => {
    if (around.length > MAX_DEPTH) throw tooDeep(folder);
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const file = folder + path.sep + entry.name;
      if (entry.name.includes(UNREADABLE) && !statOf(file)) throw misnamed(file);
      const target = entry.isSymbolicLink() ? statOf(file) : entry;
      // Emacs locks a file with such a link.
      if (!target && !entry.name.startsWith('.#')) onBrokenLink(file);
      if (target?.isFile()) files.push(file);
      if (!target?.isDirectory() || isToolFolder(file, entry.name)) continue;
      const real = entry.isSymbolicLink() ? linksResolved(file) : path.join(around.at(-1) ?? '', entry.name);
      if (around.some((outer) => isWithin(outer, real))) continue;
      if (entry.isSymbolicLink() && ++links > MAX_LINKS) {
        throw new SpelterError(`More than ${MAX_LINKS} paths lead through the links in ${top}. Remove some links.`);
      }
      enter(file, [...around, real]);
    }
  };
  const stats = statOf(top);
  if (stats?.isDirectory()) enter(top, [linksResolved(top)]);
  return stats?.isFile() ? [top] : files;
}

/** The files whose paths match, each once however many links lead to it, and under its own name if that matches. */
export function distinctFiles(tops: string[], pattern: RegExp, skips: Skips): string[] {
  const files = new Map<string, string>();
  walk(tops, skips, (file, real) => {
    if (!pattern.test(file) || files.has(real)) return;
    if (file.includes(UNREADABLE) && !statOf(file)) throw misnamed(file);
    files.set(real, file);
  });
  return [...files.values()];
}

export function isWithin(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** Links wait until all else has been seen, so that they add only what can't be reached without them. */
function walk(tops: string[], skips: Skips, visit: Visit): void {
  const entered = new Set<string>();
  const links: { link: string; depth: number }[] = [];
  const enter = (folder: string, real: string, depth: number) => {
    if (entered.has(real)) return;
    entered.add(real);
    if (depth > MAX_DEPTH) throw tooDeep(folder);
    if (folder.includes(UNREADABLE) && !statOf(folder)) throw misnamed(folder);
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const file = folder + path.sep + entry.name;
      const realFile = real === folder ? file : real + path.sep + entry.name;
      if (entry.isFile()) visit(file, realFile);
      else if (entry.isSymbolicLink()) links.push({ link: file, depth: depth + 1 });
      else if (entry.isDirectory() && !skips(file, entry.name)) enter(file, realFile, depth + 1);
    }
  };
  const realTops = tops.flatMap((top) => {
    const stats = statOf(top);
    if (!stats) return [];
    const real = linksResolved(top);
    if (stats.isDirectory()) enter(top, real, 0);
    else visit(top, real);
    return [real];
  });
  for (const { link, depth } of links) {
    const target = statOf(link);
    if (!target) continue;
    const real = linksResolved(link);
    if (target.isFile()) visit(link, real);
    // A link to a folder around the top is a loop, and would take in all that lies beside it.
    else if (target.isDirectory() && !realTops.some((top) => isWithin(top, real)) && !skips(link, path.basename(link)))
      enter(link, real, depth);
  }
}

function tooDeep(folder: string): SpelterError {
  return new SpelterError(`Folders are nested more than ${MAX_DEPTH} deep, which is the limit. Flatten ${folder}.`);
}

function misnamed(file: string): SpelterError {
  return new SpelterError(`The name of ${file} is not UTF-8, so Java can't open it. Rename it.`);
}

function isToolFolder(_: string, name: string): boolean {
  return name === STATE_FOLDER || name === '.git';
}
