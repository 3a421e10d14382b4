// Compares what a build tool made in a copy of the project with what Spelter made.
import fs from 'node:fs';
import path from 'node:path';
import type { ReadEntry } from '../../classfile/library-api';
import type { Module } from '../../model/project';
import type { BuildReport, Difference } from '../../model/report';
import { storedPath } from '../../store/layout';
import { filesUnder } from '../../store/walk';
import type { CompilerCall } from '../importers/importer';
import { Destinations } from '../imports/destinations';
import { namesOf } from '../imports/modules';
import { descriptorText, withoutRun } from './same-but-for-run';

export interface Sides {
  root: string;
  copy: string;
  title: string;
  modules: Module[];
  build: BuildReport;
  /** Whether two versions of a product mean the same. */
  isSame: (name: string, one: Uint8Array, other: Uint8Array, read: ReadEntry) => boolean;
}

export interface Comparison {
  differences: Difference[];
  /** The number of classes and resources. */
  compared: number;
}

export function compare(calls: CompilerCall[], sides: Sides): Comparison {
  const destinations = new Destinations(calls);
  const names = namesOf(destinations);
  const all = calls
    .filter((call) => destinations.chiefOf(call) === call)
    .map((chief) => {
      const nested = calls.filter((call) => destinations.hostOf(call) === chief);
      const group = destinations.ownersOf(chief.destination);
      const prefixes = nested.map(({ destination }) => `${storedPath(chief.destination, destination)}/`);
      const named = group.map((call) => names.get(call) ?? '');
      return compareOutput(names.get(chief) ?? '', group, named, prefixes, sides);
    });
  return {
    differences: all.flatMap(({ differences }) => differences),
    compared: all.reduce((sum, { compared }) => sum + compared, 0),
  };
}

/** One class folder of the tool's, made by the calls in `group`, against the outputs of the modules with those `names`. */
function compareOutput(
  module: string,
  group: CompilerCall[],
  names: string[],
  nested: string[],
  sides: Sides,
): Comparison {
  const { root, title, modules, build } = sides;
  const reports = names.flatMap((name) => build.modules.filter((each) => each.name === name));
  const problem = group.find((call) => call.problem !== undefined)?.problem;
  const verdict = (subject: string) => ({ differences: [{ module, kind: 'verdict' as const, subject }], compared: 0 });
  const nothing = { differences: [], compared: 0 };
  const isUnbuilt = (name: string) =>
    modules.some((each) => each.name === name) && !reports.some((each) => each.name === name);
  if (names.some(isUnbuilt)) return nothing;
  if (reports.some(({ outcome }) => outcome !== 'succeeded')) {
    const error = build.diagnostics.find(({ severity }) => severity === 'error')?.message ?? '';
    const hasFailed = reports.some(({ outcome }) => outcome === 'failed');
    return hasFailed && problem === undefined ? verdict(`Only Spelter's build fails: ${error}`) : nothing;
  }
  if (problem !== undefined) {
    return reports.length === 0 ? nothing : verdict(`Only ${title} fails: ${problem.replace(/^.*It said:\s*/, '')}`);
  }

  const overlays = modules.flatMap(({ name, overlay }) => (names.includes(name) && overlay ? overlay : []));
  const ours = filesOf([...overlays, ...reports.map(({ output }) => path.resolve(root, output))], nested);
  const theirs = filesOf(
    [...new Set(group.flatMap((call) => [call.destination, call.processedResources ?? call.destination]))],
    nested,
  );
  // A tool that names no folder for them leaves a processor's sources among the classes. Spelter keeps them apart.
  for (const name of theirs.keys())
    if (name.endsWith('.java') && !ours.has(name) && theirs.has(name.replace(/java$/, 'class'))) theirs.delete(name);
  // A module for another platform is left out, and the import has said so.
  if (reports.length === 0 && !group.some((call) => call.sources.length === 0)) return nothing;
  const products = [...new Set([...ours.keys(), ...theirs.keys()])].sort();
  const differences = products.flatMap((subject): Difference[] => {
    const [have, want] = [ours.get(subject), theirs.get(subject)];
    if (have && want && agree(subject, have, want, theirs, sides)) return [];
    return [{ module, kind: !have ? 'missing-product' : !want ? 'surplus-product' : 'different-product', subject }];
  });
  return { differences, compared: products.length };
}

function agree(name: string, have: string, want: string, theirs: Map<string, string>, sides: Sides): boolean {
  const [one, other] = [fs.readFileSync(have), fs.readFileSync(want)];
  const read = (product: string) => (theirs.has(product) ? fs.readFileSync(theirs.get(product) ?? '') : undefined);
  try {
    if (path.basename(name) === 'module-info.class') return descriptorText(one) === descriptorText(other);
    return one.equals(other) || sides.isSame(name, withoutRun(name, one, sides), withoutRun(name, other, sides), read);
  } catch {
    // A resource may be named like a class and be none.
    return false;
  }
}

/** By their paths in the output. Of two with one path, that of the first folder counts. */
function filesOf(folders: string[], nested: string[]): Map<string, string> {
  const files = folders
    .toReversed()
    .flatMap((folder) => filesUnder(folder, () => false).map((file) => [storedPath(folder, file), file] as const));
  return new Map(files.filter(([name]) => !nested.some((prefix) => name.startsWith(prefix))));
}
