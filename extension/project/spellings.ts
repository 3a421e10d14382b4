import fs from 'node:fs';
import path from 'node:path';
import type { Module } from '../model/project';
import { CONFIG_FILE } from './config-file';
import { entriesOf } from './folders';
import { portablePath } from './paths';

/**
 * A description written on macOS or Windows may spell a path otherwise than the disk does, and elsewhere that path would
 * silently hold nothing. An accent that is composed differently is the same letter. Another case is only pointed out.
 */
export function asOnDisk(root: string, described: Module[]): { modules: Module[]; warnings: string[] } {
  const locations = described.flatMap(({ sources, resources, classpath }) => [...sources, ...resources, ...classpath]);
  if (locations.every((each) => (twinOf(each) ?? each) === each)) return { modules: described, warnings: [] };
  const warnings = new Set<string>();
  const respell = (location: string) => {
    const twin = twinOf(location) ?? location;
    if (twin.normalize() === location.normalize()) return twin;
    const [wrong, right] = [location, twin].map((each) => portablePath(root, each)) as [string, string];
    warnings.add(`${CONFIG_FILE} names "${wrong}", which does not exist. Did you mean "${right}"?`);
    return location;
  };
  const modules = described.map((module) => ({
    ...module,
    sources: module.sources.map(respell),
    resources: module.resources.map(respell),
    classpath: module.classpath.map(respell),
  }));
  return { modules, warnings: [...warnings] };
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
