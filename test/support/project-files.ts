import fs from 'node:fs';
import path from 'node:path';

/** A project's text, by path. */
export type Files = Record<string, string>;

/** Takes a folder from one text to another, touching only the files that differ. */
export function writeFiles(root: string, before: Files, after: Files) {
  for (const file of Object.keys(before)) if (after[file] === undefined) fs.rmSync(path.join(root, file));
  for (const [file, text] of Object.entries(after)) {
    if (text === before[file]) continue;
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), text);
  }
}

export function sameFiles(a: Files, b: Files) {
  return Object.keys({ ...a, ...b }).every((file) => a[file] === b[file]);
}
