import { sameFiles, type Files } from '../support/project-files';

/**
 * Makes a failing history of a project as small as it can before the deadline: fewer steps, then fewer files, then
 * fewer lines. It works on the text, since shrinking the random choices would change the meaning of all later ones.
 */
export async function shrink(history: Files[], fails: (history: Files[]) => Promise<boolean>, deadline: number) {
  let best = history;

  /** Drops runs of items, ever shorter ones, for as long as the failure stays. */
  async function drop<T>(items: T[], without: (dropped: Set<T>) => Files[]) {
    for (let size = items.length; size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
      for (let start = 0; start < items.length && Date.now() < deadline;) {
        const candidate = without(new Set(items.slice(start, start + size)));
        if (await fails(candidate)) {
          best = candidate;
          items.splice(start, size);
        } else start += size;
      }
    }
  }

  const steps = (dropped: Set<Files>) => best.filter((files) => !dropped.has(files));
  // Most faults show in the last edit alone.
  if (best.length > 2 && (await fails(best.slice(-2)))) best = best.slice(-2);
  await drop(best.slice(0, -1), steps);

  const paths = () => [...new Set(best.flatMap(Object.keys))].filter((file) => file !== 'spelter.json');
  const dropFiles = () =>
    drop(paths(), (dropped) =>
      best.map((files) => Object.fromEntries(Object.entries(files).filter(([file]) => !dropped.has(file)))),
    );
  await dropFiles();
  // Dropping a use frees its member, which only a further round can drop.
  for (let before: Files[] = []; before !== best; await dropFiles()) {
    before = best;
    for (const file of paths()) {
      const lines = [...new Set(best.flatMap((files) => files[file]?.split('\n') ?? []))].filter(isDroppable);
      await drop(lines, (dropped) => best.map((files) => withoutLines(files, file, dropped)));
    }
  }
  return best.filter((files, index) => index === 0 || !sameFiles(files, best[index - 1]));
}

function isDroppable(line: string) {
  return !/^\s*(package .*|.*\{|\}|)$/.test(line);
}

function withoutLines(files: Files, file: string, dropped: Set<string>): Files {
  if (files[file] === undefined) return files;
  const kept = files[file].split('\n').filter((line) => !dropped.has(line));
  return { ...files, [file]: kept.join('\n') };
}
