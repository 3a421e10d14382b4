import path from 'node:path';
import { valueOf } from '../compilers/options';
import { SourceTexts } from '../compilers/source-text';
import type { Graph } from '../invalidate/graph';
import { hasMark } from '../model/api';
import { closure, sortedSet } from '../model/collections';
import { parseInput } from '../model/compile-time';
import type { Source } from '../model/source';
import type { ModuleBuild } from './context';
import { languageOf } from './detect';

const DECLARES_NO_CLASS = /(^|\/)(module|package)-info\.java$/;

/**
 * In a clean build scalac reads Java from source, and it reads some things differently from a class file. So it is
 * given the Java sources of the wave, those that the Scala sources use or name, their ancestors, and the children of
 * sealed ones.
 */
export function javaSourcesFor(
  scala: string[],
  java: string[],
  { scan, state: { graph }, toolchain }: Pick<ModuleBuild, 'scan' | 'state' | 'toolchain'>,
): string[] {
  const all = [...scan.sources.keys()].filter(
    (source) => languageOf(source) === 'java' && !DECLARES_NO_CLASS.test(source),
  );
  const inWave = new Set(java);
  if (all.every((source) => inWave.has(source))) return all;
  const texts = new SourceTexts(valueOf(toolchain.scalacOptions, '-encoding', '--encoding'));
  const words = new Set(scala.flatMap((source) => texts.of(scan.fileOf(source)).match(/[\p{L}\p{N}_]+/gu) ?? []));
  const definers = (classNames: string[] = []) =>
    classNames.flatMap((name) => [...graph.definersOf(name)].map((each) => each.path));
  const used = closure(
    [
      ...java,
      ...all.filter((source) => words.has(path.posix.basename(source, '.java'))),
      ...scala.flatMap((source) => definers(classesReadBy(graph.sources.get(source)))),
    ],
    (source) => definers(relativesOf(graph.sources.get(source), graph)),
  );
  return sortedSet(all.filter((source) => used.has(source)));
}

function classesReadBy(source: Source | undefined): string[] {
  const inputs = source?.expansions?.flatMap((expansion) => expansion.inputs) ?? [];
  return [...(source?.refers ?? []), ...inputs.map((input) => parseInput(input).subject)];
}

function relativesOf(source: Source | undefined, graph: Graph): string[] {
  const sealed = source?.classes.filter(({ names }) => names.some((name) => hasMark(name, 'sealed'))) ?? [];
  return [
    ...(source?.inherits ?? []),
    ...sealed.flatMap(({ name }) => graph.subtypesOf(name).map(({ className }) => className)),
  ];
}
