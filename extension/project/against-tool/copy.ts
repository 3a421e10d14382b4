// A clean copy of a project, for its build tool to build without touching the project itself.
import fs from 'node:fs';
import path from 'node:path';
import { STATE_FOLDER } from '../../store/layout';
import { isWithin } from '../../store/walk';
import { gitEntryOf } from '../imports/git-head';
import type { Import } from '../imports/records';

/** Gives the copy's root. It lies as deep under `top` as the project does on its disk, so that `../` leads to the same. */
export function copyProject(root: string, top: string, imported: Import, env: { HOME?: string }): string {
  const placeOf = (location: string) => path.join(top, location.slice(path.parse(location).root.length));
  const skipped = new Set([path.join(root, STATE_FOLDER), ...imported.buildFolders]);
  const isCopied = (location: string) =>
    !skipped.has(location) && path.basename(location) !== '.git' && !isSpecial(location);
  const isSettings = (location: string) => env.HOME !== undefined && location.startsWith(path.join(env.HOME, '.'));
  const outside = [
    ...imported.folders,
    ...imported.inputs.flatMap(([input]) => ('path' in input && input.kind !== 'commit' ? input.path : [])),
    ...imported.modules.flatMap(({ sources, resources, resourceSets = [] }) => [
      ...sources,
      ...resources,
      ...resourceSets.map(({ folder }) => folder),
    ]),
  ].filter(
    (location) =>
      !isWithin(location, root) && !isWithin(top, location) && !isSettings(location) && fs.existsSync(location),
  );
  for (const location of new Set([root, ...outside])) {
    // It may itself be a link.
    const real = fs.realpathSync.native(location);
    const filter = (each: string) => isCopied(location + each.slice(real.length));
    fs.cpSync(real, placeOf(location), { recursive: true, force: false, preserveTimestamps: true, filter });
  }
  // Generators ask git for the commit.
  const git = gitEntryOf(root);
  if (git !== undefined && fs.statSync(git).isDirectory()) fs.symlinkSync(git, placeOf(git), 'junction');
  else if (git !== undefined) fs.copyFileSync(git, placeOf(git));
  return placeOf(root);
}

/** A socket of sbt's server, say. */
function isSpecial(location: string): boolean {
  const stats = fs.lstatSync(location);
  return !stats.isFile() && !stats.isDirectory() && !stats.isSymbolicLink();
}
