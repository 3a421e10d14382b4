import fs from 'node:fs';
import path from 'node:path';
import { STATE_FOLDER } from './layout';
import { statOf } from './stamps';

/**
 * The files under a folder, or the file itself. Links are followed, but each real folder is entered once, under its own
 * name if it has one there.
 */
export function filesUnder(top: string, skips: (folder: string, name: string) => boolean = isToolFolder): string[] {
  const stats = statOf(top);
  if (!stats?.isDirectory()) return stats ? [top] : [];
  const files: string[] = [];
  const links: string[] = [];
  const walk = (folder: string) => {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const file = folder + path.sep + entry.name;
      if (entry.isFile()) files.push(file);
      else if (entry.isSymbolicLink()) links.push(file);
      else if (entry.isDirectory() && !skips(file, entry.name)) walk(file);
    }
  };
  walk(top);
  const entered = links.length > 0 ? [fs.realpathSync(top)] : [];
  for (const link of links) {
    const target = statOf(link);
    const real = target ? fs.realpathSync(link) : '';
    const overlaps = (folder: string) => isWithin(real, folder) || isWithin(folder, real);
    if (!target || entered.some(overlaps)) continue;
    entered.push(real);
    if (target.isFile()) files.push(link);
    else if (target.isDirectory() && !skips(link, path.basename(link))) walk(link);
  }
  return files;
}

export function isWithin(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

function isToolFolder(_: string, name: string): boolean {
  return name === STATE_FOLDER || name === '.git';
}
