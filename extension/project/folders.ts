import fs from 'node:fs';
import path from 'node:path';

export const SOURCE_FILE = /\.(scala|java)$/;

/** Whether `location` is such a file, or has one at any depth. Hidden files don't count. */
export function holdsFile(location: string, pattern: Pick<RegExp, 'test'>, visited = new Set<string>()): boolean {
  if (!isFolder(location)) return pattern.test(location) && fs.existsSync(location);
  const real = fs.realpathSync.native(location);
  if (visited.has(real)) return false;
  visited.add(real);
  return entriesOf(location).some(
    (entry) =>
      !entry.name.startsWith('.') &&
      (entry.isFile()
        ? pattern.test(path.join(location, entry.name))
        : holdsFile(path.join(location, entry.name), pattern, visited)),
  );
}

export function isFolder(location: string): boolean {
  try {
    return fs.statSync(location, { throwIfNoEntry: false })?.isDirectory() ?? false;
  } catch {
    return false;
  }
}

/** Empty for a folder that is absent or can't be read. */
export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The files directly in a folder whose names match, sorted. */
export function filesIn(folder: string, pattern: RegExp): string[] {
  return entriesOf(folder)
    .filter((entry) => !entry.isDirectory() && pattern.test(entry.name))
    .map(({ name }) => path.join(folder, name))
    .sort();
}

/** The same at any depth, leaving out hidden folders and those that build tools write. */
export function filesUnder(folder: string, pattern: RegExp): string[] {
  const inner = entriesOf(folder).filter(
    (entry) => entry.isDirectory() && !/^(\..*|target|node_modules)$/.test(entry.name),
  );
  return [
    ...filesIn(folder, pattern),
    ...inner.flatMap(({ name }) => filesUnder(path.join(folder, name), pattern)).sort(),
  ];
}
