import fs from 'node:fs';
import path from 'node:path';
import type { Environment } from '../model/project';
import type { Records } from '../model/records';
import { readDismissed } from './dismissed';
import { churnOf } from './git';
import { listBuilds, readBuild } from './history';

/** What is on record for the project at `root`. */
export function recordsOf(root: string, analysis: Records['analysis'], env: Environment = process.env): Records {
  return {
    analysis,
    builds: () => listBuilds(root),
    build: (id) => readBuild(root, id),
    lines: (source) => linesOf(path.resolve(root, source)),
    churn: () => churnOf(root, env),
    dismissed: () => readDismissed(root),
  };
}

function linesOf(file: string): string[] | undefined {
  try {
    const bytes = fs.readFileSync(file);
    const encoding = BYTE_ORDER_MARKS.get(bytes.toString('hex', 0, 2)) ?? 'utf-8';
    return new TextDecoder(encoding).decode(bytes).split(/\r\n|\r|\n/);
  } catch {
    // A source that is gone, or can't be read, is shown without its lines.
    return undefined;
  }
}

const BYTE_ORDER_MARKS = new Map([
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
]);
