import path from 'node:path';
import { declarationDifferences } from '../classfile/api-difference';
import { readClass } from '../classfile/class-file';
import { pickleOf } from '../classfile/scala-signature';
import { type ClassSummary, summarizeApi } from '../classfile/summary';
import { diffClass } from '../invalidate/class-change';
import { predictorOf } from '../invalidate/predict';
import type { ClassChange } from '../model/api';
import type { ClassDifference } from '../model/bytecode';
import { SpelterError } from '../model/errors';
import { apiReader } from './class-apis';
import { type Container, isFile } from './containers';
import type { DifferenceAnswer } from './questions';
import type { Shelf } from './shelf';
import type { Surroundings } from './surroundings';

/** One version of a library, or of a single class. */
interface Version {
  container: Container;
  /** The entry of each class, by the name that it would have in a plain jar. */
  classes: Map<string, string>;
}

/** Each of the two is a class file, a jar or a folder. */
export function differenceOf(shelf: Shelf, before: string, after: string, around?: Surroundings): DifferenceAnswer {
  if (before.endsWith('.class') !== after.endsWith('.class')) {
    throw new SpelterError('A class file can be compared only with another class file. Choose two of a kind.');
  }
  const [old, now] = [versionAt(shelf, before), versionAt(shelf, after)];
  const names = [...new Set([...old.classes.keys(), ...now.classes.keys()])].sort();
  const moved = names.filter((name) => !isSame(contentsOf(old, name), contentsOf(now, name)));
  const classes = moved.flatMap((name) => classDifference(old, now, name) ?? []);
  if (!around) return { classes };

  const [oldApi, newApi] = [old, now].map(({ container, classes: entries }) => {
    const read = apiReader(container);
    return (name: string) => (entries.has(name) ? read(entries.get(name) ?? name) : undefined);
  });
  // The Scala signature of a top-level class speaks for the classes nested in it too.
  const tops = new Set(classes.filter(({ scalaSignature }) => scalaSignature).map(({ name }) => name));
  const isNested = (name: string) => [...name.matchAll(/\$/g)].some(({ index }) => tops.has(name.slice(0, index)));
  const changes = new Map<string, ClassChange>();
  for (const name of new Set([...moved, ...names.filter(isNested)])) {
    const change = diffClass(oldApi?.(name), newApi?.(name), { kind: 'library', path: path.basename(after) });
    if (change) changes.set(change.className, change);
  }
  const { root, analysis } = around;
  const predictions = predictorOf(analysis)([...changes.values()]);
  const sources = new Map(predictions.toReversed().map(({ source, reason }) => [source, { path: source, reason }]));
  return {
    classes,
    upgrade: {
      root,
      sourceCount: analysis.modules.reduce((sum, module) => sum + module.sources.size, 0),
      sources: [...sources.values()].sort((a, b) => (a.path < b.path ? -1 : 1)),
    },
  };
}

function versionAt(shelf: Shelf, location: string): Version {
  if (location.endsWith('.class')) {
    if (!isFile(location)) throw new SpelterError(`${location} does not exist. Check the path.`);
    const place = shelf.placeOfFile(location);
    const classes = new Map([[`${shelf.classAt(place).name}.class`, place.entry]]);
    return { container: shelf.container(place.container), classes };
  }
  const container = shelf.container(location);
  // The versions for later releases in a multi-release jar must have the same API.
  const names = container.names().filter((name) => name.endsWith('.class') && !name.startsWith('META-INF/'));
  return { container, classes: new Map(names.map((name) => [name, name])) };
}

/** A class file and the TASTy beside it, as far as they exist. */
function contentsOf({ container, classes }: Version, name: string): Uint8Array[] {
  const entry = classes.get(name);
  const entries = entry === undefined ? [] : [entry, entry.replace(/\.class$/, '.tasty')];
  return entries.filter((each) => container.has(each)).map((each) => container.read(each));
}

function isSame(a: Uint8Array[], b: Uint8Array[]): boolean {
  return Buffer.concat(a).equals(Buffer.concat(b));
}

function classDifference(old: Version, now: Version, name: string): ClassDifference | undefined {
  const [before, after] = [visibleClass(old, name), visibleClass(now, name)];
  const either = after ?? before;
  if (!either) return undefined;
  const declarations = declarationDifferences(before?.summary, after?.summary);
  const scalaSignature = before !== undefined && after !== undefined && !isSame(before.scala, after.scala);
  if (declarations.length === 0 && !scalaSignature) return undefined;
  const kind = !before ? 'added' : !after ? 'removed' : 'changed';
  return { name: either.summary.name, kind, declarations, scalaSignature };
}

function visibleClass(version: Version, name: string): { summary: ClassSummary; scala: Uint8Array[] } | undefined {
  const [bytes, ...tasty] = contentsOf(version, name);
  if (!bytes) return undefined;
  const c = readClass(bytes, version.container.describe(name));
  const summary = summarizeApi(c);
  const pickle = pickleOf(c);
  return summary && { summary, scala: pickle ? [pickle] : tasty };
}
