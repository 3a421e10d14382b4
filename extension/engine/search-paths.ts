import path from 'node:path';
import { libraryOf, plainCoordinates } from '../compilers/coordinates';
import { absoluteJavacOptions, patchesOf } from '../compilers/options';
import { mayMove } from '../compilers/resolver';
import type { Module } from '../model/project';
import { isWithin } from '../store/walk';
import { SCALA_LIBRARY } from './classpath';
import type { BuildContext } from './context';
import { prerequisitesOf, upstreamOf } from './workspace';

/** Where a module's compilers look for what is not in the module. */
export interface SearchPaths {
  /** The outputs of modules upstream and the libraries, in the order of the search. */
  classes: string[];
  /** Those of `classes` that javac gets only as a patch. */
  patches: string[];
  /** The folders in which javac finds sources by itself. */
  sources: string[];
  /** Whether a dependency can mean another jar tomorrow. */
  isMoving: boolean;
}

/** How coursier is told to leave out all that a library depends on. */
const ALONE = ',exclude=*%*';

export async function searchPathsOf(module: Module, context: BuildContext): Promise<SearchPaths> {
  const { project, workspace } = context;
  const own = workspace.outputOf(module);
  const libraries = await libraryPathsOf(module, context);
  const searched = [
    ...(module.searchOrder ?? upstreamOf(module, project).map((each) => workspace.outputOf(each))),
    ...(module.modulePath ?? []).flatMap(({ paths }) => paths),
    ...libraries.paths,
  ];
  const { sourcePath = [], workingFolder = project.root } = module;
  const patched = patchesOf(absoluteJavacOptions(module.javacOptions, workingFolder));
  const outputs = patched.length > 0 ? prerequisitesOf(module, project).map((each) => workspace.outputOf(each)) : [];
  const holdsSources = (entry: string) =>
    !outputs.includes(entry) &&
    [...module.sources, ...sourcePath].some((top) => isWithin(top, entry) || isWithin(entry, top));
  const patchedClasses = patched.filter((entry) => !holdsSources(entry));
  return {
    classes: [...new Set([...patchedClasses, ...searched])].filter((entry) => entry !== own),
    patches: patchedClasses.filter((entry) => !searched.includes(entry)),
    sources: [...new Set([...sourcePath, ...patched.filter((entry) => entry !== own && !outputs.includes(entry))])],
    isMoving: libraries.isMoving,
  };
}

/** The jars and class folders of a module and of those upstream. Versions are resolved over all of them at once. */
async function libraryPathsOf(module: Module, context: BuildContext): Promise<{ paths: string[]; isMoving: boolean }> {
  const { searchOrder } = module;
  const all = [module, ...(module.transitive === false || searchOrder ? [] : upstreamOf(module, context.project))];
  const hasScala = searchOrder?.some((entry) => SCALA_LIBRARY.test(path.basename(entry))) ?? false;
  const coordinates = all.flatMap(({ scala, dependencies, transitive }) => [
    ...dependencies.map((dependency) => plainCoordinates(dependency, scala) + (transitive === false ? ALONE : '')),
    ...(scala === undefined || hasScala ? [] : [libraryOf(scala)]),
  ]);
  const resolved = await context.resolver.jars([...new Set(coordinates)], context.launch);
  const paths = [...(searchOrder ? [] : all.flatMap(({ classpath }) => classpath)), ...resolved];
  return { paths, isMoving: coordinates.some(mayMove) };
}
