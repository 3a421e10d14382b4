import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { inputsOfOptions } from '../compilers/options';
import type { FileSet, Module } from '../model/project';
import { matcherOf } from '../store/file-set';
import { CONFIG_FILE } from './config-file';
import { entriesOf, holdsFile } from './folders';
import { portablePath } from './paths';
import { andAllBeneath, jarsMatching, patternOf, withPatternsExpanded } from './patterns';
import { outputOf, withSiblingsNeeded } from './sibling-outputs';

/**
 * What the paths of a spelter.json mean on this disk, with a warning for each that holds nothing. A description written on
 * macOS or Windows may spell a path otherwise than the disk does. An accent that is composed differently is the same
 * letter. Another case is only pointed out. `sets` are the files that would change the answer by coming or going.
 */
export function asOnDisk(
  root: string,
  described: Module[],
): { modules: Module[]; warnings: string[]; sets: FileSet[] } {
  const warnings = new Set<string>();
  const sets: FileSet[] = [];
  let outputs: string[] | undefined;
  const allOutputs = () => (outputs ??= described.map((module) => outputOf(root, module)));
  const warn = (location: string, problem: string) =>
    warnings.add(`${CONFIG_FILE} names "${portablePath(root, location)}", which ${problem}`);
  const respell = (location: string, isLibrary = false) => {
    if (fs.existsSync(location)) return location;
    const pattern = patternOf(location);
    if (pattern) {
      if (isLibrary) sets.push(pattern);
      const matches = isLibrary
        ? jarsMatching(location, allOutputs()).length > 0
        : holdsFile(pattern.folder, { test: matcherOf(andAllBeneath(pattern) ?? pattern) });
      if (!matches) warn(location, `matches no ${isLibrary ? 'jar' : 'file'}.`);
      return location;
    }
    const twin = twinOf(location);
    if (twin?.normalize() === location.normalize()) return twin;
    if (twin !== undefined) warn(location, `does not exist. Did you mean "${portablePath(root, twin)}"?`);
    else if (!allOutputs().includes(location)) warn(location, 'does not exist.');
    return location;
  };
  const modules = described.map((module) => {
    for (const input of inputsOfOptions(module, root)) respell(input);
    const respelled = {
      ...module,
      sources: module.sources.map((location) => respell(location)),
      resources: module.resources.map((location) => respell(location)),
      classpath: module.classpath.map((location) => respell(location, true)),
      ...(module.runtimeClasspath && {
        runtimeClasspath: module.runtimeClasspath.map((location) => respell(location, true)),
      }),
    };
    return withPatternsExpanded(respelled, sets.length > 0 ? allOutputs() : []);
  });
  const found = withSiblingsNeeded(root, modules);
  // What is derived from a project's modules is kept for as long as they are the same objects.
  return { modules: isDeepStrictEqual(found, described) ? described : found, warnings: [...warnings], sets };
}

/** The location itself, or else one that exists and reads the same. */
function twinOf(location: string): string | undefined {
  if (fs.existsSync(location)) return location;
  const parent = path.dirname(location) === location ? undefined : twinOf(path.dirname(location));
  if (parent === undefined) return undefined;
  const wanted = path.basename(location).normalize();
  const names = entriesOf(parent).map(({ name }) => name);
  const found =
    names.find((name) => name.normalize() === wanted) ??
    names.find((name) => name.normalize().toLowerCase() === wanted.toLowerCase());
  return found && path.join(parent, found);
}
