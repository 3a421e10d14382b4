// Splits a tool's resources into those that Spelter copies itself, so that an edit needs no tool, and those that only
// the tool can make.
import fs from 'node:fs';
import path from 'node:path';
import type { Module, ResourceSet } from '../../model/project';
import { matcherOf } from '../../store/file-set';
import { storedPath } from '../../store/layout';
import { filesUnder, isWithin } from '../../store/walk';
import type { CompilerCall } from '../importers/importer';
import type { Keeper } from './generated';
import { InputStates } from './inputs';
import { wasSavedSince } from './validity';

export interface Resources extends Pick<Module, 'resources' | 'resourceSets' | 'overlay'> {
  /** The folder of kept resources, if it holds classes. Sources may refer to those. */
  classes?: string;
  /** Files of the project whose copies a step changed. */
  changedByTool: string[];
}

export interface ToolRun {
  keeper: Keeper;
  started: number;
  /** By steps, not by compilers. */
  written: ReadonlySet<string>;
}

/** `calls` have one destination, and `nested` are those with one inside it. */
export function resourcesOf(calls: CompilerCall[], nested: CompilerCall[], run: ToolRun): Resources {
  const { keeper, started, written } = run;
  const sets = calls.flatMap(({ resources }) => resources);
  const ofClasses = calls.flatMap((call) => call.processedClasses ?? []);
  const processed = calls.find((call) => call.processedResources)?.processedResources ?? ofClasses[0];
  if (processed === undefined || calls.some(({ problem }) => problem !== undefined)) {
    const kept = sets.map((set) => ({ ...set, folder: keeper.keep(set.folder, matcherOf(set)) }));
    return { ...asModuleFields([], kept), changedByTool: [] };
  }

  const live = sets.filter(({ folder }) => !keeper.isBuilt(folder));
  const originals = originalsOf(live);
  const compiled = new Set([...calls, ...nested].flatMap((call) => call.compiled ?? []));
  const folders = new Set([processed, ...ofClasses]);
  const names = new Map(
    [...folders].flatMap((folder) => filesUnder(folder, () => false).map((file) => [file, storedPath(folder, file)])),
  );
  const made = [...names.keys()];
  const nameOf = (file: string) => names.get(file) ?? '';
  const [own, overlay] = [keeper.placeOf(processed), `${keeper.placeOf(processed)}-rewritten`];
  const rewritten = made.filter((file) => compiled.has(file) && written.has(file) && file.endsWith('.class'));
  for (const file of rewritten) keeper.keepAs(file, path.join(overlay, nameOf(file)));
  const originalOf = (file: string) => originals.get(nameOf(file));
  const toolOnly = made.filter((file) => !compiled.has(file) && !isCopyOf(originalOf(file), file));
  for (const file of toolOnly) keeper.keepAs(file, path.join(own, nameOf(file)));

  // A step may move a resource, and each version of a tool has its own list of files that it never copies.
  const uncopied = [...originals]
    .filter(([name, file]) => !fs.existsSync(path.join(processed, name)) && !wasSavedSince(file, started))
    .map(([, file]) => file);
  const narrowed = live.map((set) => {
    const more = uncopied.filter((file) => isWithin(file, set.folder)).map((file) => storedPath(set.folder, file));
    return more.length > 0 ? { ...set, excludes: [...(set.excludes ?? []), ...more] } : set;
  });
  return {
    ...asModuleFields(toolOnly.length > 0 ? [own] : [], narrowed),
    overlay: rewritten.length > 0 ? overlay : undefined,
    classes: toolOnly.some((file) => /(?<!package-info|module-info)\.class$/.test(file)) ? own : undefined,
    changedByTool: toolOnly.flatMap((file) => originalOf(file) ?? []),
  };
}

/** The file of the project that would be copied to each path of the output. */
export function originalsOf(sets: ResourceSet[]): Map<string, string> {
  const states = new InputStates({}, new Set());
  const pairs = sets.toReversed().flatMap(({ folder, prefix = '', includes, excludes }) =>
    states.filesOf({ kind: 'tree', path: folder, includes, excludes, withSources: true }).map((file) => {
      const name = file === folder ? path.basename(file) : storedPath(folder, file);
      return [path.posix.join(prefix, name), file] as const;
    }),
  );
  return new Map(pairs);
}

function isCopyOf(original: string | undefined, file: string): boolean {
  return original !== undefined && fs.readFileSync(original).equals(fs.readFileSync(file));
}

/** Whole folders go first in a module, so only those that come before any other set can be given as such. */
function asModuleFields(first: string[], sets: ResourceSet[]): Pick<Module, 'resources' | 'resourceSets'> {
  const isPicked = ({ includes = [], excludes = [], prefix }: ResourceSet) =>
    includes.length + excludes.length > 0 || Boolean(prefix);
  const whole = sets.some(isPicked) ? sets.findIndex(isPicked) : sets.length;
  return {
    resources: [...new Set([...first, ...sets.slice(0, whole).map(({ folder }) => folder)])],
    resourceSets: whole < sets.length ? sets.slice(whole) : undefined,
  };
}
