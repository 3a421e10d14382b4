import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../model/errors';
import { hasReliableTimes, statOf, statusOf } from './stamps';

interface Listed {
  status: string;
  classes: string[];
  folders: string[];
}

const READ_BY_COMPILERS = /\.(class|tasty)$/;

/** The files in an output that a compiler would read. A folder is listed again only when it has changed. */
export class ClassListing {
  private listed = new Map<string, Listed>();

  /** By their paths in the output. Links to folders are not followed. */
  under(top: string): string[] {
    this.update(top);
    return [...this.listed.values()].flatMap(({ classes }) => classes);
  }

  /** Gives those in the folders that have changed since the last look. */
  update(top: string): string[] {
    const before = this.listed;
    const listed = new Map<string, Listed>();
    const fresh: string[][] = [];
    const visit = (prefix: string) => {
      const folder = path.join(top, prefix);
      const stats = statOf(folder);
      if (!stats?.isDirectory()) return;
      const known = before.get(folder);
      const now =
        known?.status === statusOf(stats)
          ? known
          : list(folder, prefix, hasReliableTimes(stats) ? statusOf(stats) : '');
      listed.set(folder, now);
      if (now !== known) fresh.push(now.classes);
      now.folders.forEach(visit);
    };
    visit('');
    this.listed = listed;
    return fresh.flat();
  }
}

function list(folder: string, prefix: string, status: string): Listed {
  const listed: Listed = { status, classes: [], folders: [] };
  try {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      if (entry.isDirectory() && !entry.name.startsWith('.')) listed.folders.push(`${prefix}${entry.name}/`);
      else if (READ_BY_COMPILERS.test(entry.name)) listed.classes.push(prefix + entry.name);
    }
  } catch (error) {
    // A compiler can't look into such a folder either.
    if (codeOf(error) !== 'EACCES') throw error;
  }
  return listed;
}
