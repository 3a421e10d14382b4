import path from 'node:path';
import { inputsOfOptions } from '../../compilers/options';
import type { FileSet, Module } from '../../model/project';
import type { LoadedProject } from '../../project/load';
import { basesOf, matcherOf } from '../../store/file-set';
import { STATE_FOLDER } from '../../store/layout';

/** The files whose change calls for a build. */
export interface Inputs {
  /** The files and folders under which they all lie. */
  tops: string[];
  /** Whether a path lies under one of `tops`, or on the way to one. */
  isWanted: (file: string) => boolean;
  holds: (file: string) => boolean;
}

const SOURCE = /^([^.].*\.(scala|java)|lombok\.config)$/s;
/** What makes a folder without a description another project. */
const BY_CONVENTION = ['lib/*.jar', 'src/main/resources/', 'pom.xml', 'build.sbt', 'build.gradle', 'build.gradle.kts'];

export function inputsOf({ root, modules, origin }: LoadedProject): Inputs {
  const sets = [
    ...modules.flatMap((module) => otherInputsOf(module, root)),
    ...[...origin.files, path.join(root, 'lombok.config')].map((folder) => ({ folder })),
    ...(origin.sets ?? []),
    ...(origin.kind === 'folders' ? [{ folder: root, includes: BY_CONVENTION }] : []),
  ];
  const others = sets.map(matcherOf);
  const skipped = [
    path.join(root, '.git'),
    path.join(root, STATE_FOLDER),
    ...modules.flatMap(({ output }) => output ?? []),
  ];
  const isSkipped = (file: string) => skipped.some((folder) => isUnder(folder, file));
  const sourceFolders = modules.flatMap(({ sources, sourcePath = [] }) => [...sources, ...sourcePath]);
  const tops = [...new Set([...sourceFolders, ...sets.flatMap(basesOf)])].filter((top) => !isSkipped(top));
  return {
    tops,
    isWanted: (file) => !isSkipped(file) && tops.some((top) => isUnder(top, file) || isUnder(file, top)),
    holds: (file) => SOURCE.test(path.basename(file)) || others.some((holds) => holds(file)),
  };
}

function otherInputsOf(module: Module, root: string): FileSet[] {
  const { resources, resourceSets = [], classpath, searchOrder = classpath, workingFolder = root } = module;
  const paths = [...resources, ...searchOrder, ...inputsOfOptions(module, workingFolder)];
  return [...paths.map((folder) => ({ folder })), ...resourceSets];
}

/** For paths that are already absolute and normal. It runs for every file and every input, so it must be cheap. */
function isUnder(outer: string, inner: string): boolean {
  return inner.startsWith(outer) && (inner.length === outer.length || '/\\'.includes(inner.charAt(outer.length)));
}
