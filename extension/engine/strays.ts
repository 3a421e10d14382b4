// A stray is a class file in an output that no source of the module made. Spelter can't remove what it didn't write,
// and the compilers see it, where a clean build's would not.
import path from 'node:path';
import { shortDigest } from '../classfile/digest';
import { lineOfClass } from '../invalidate/visibility';
import { classNameOf } from '../model/class-names';
import { getOrCreate } from '../model/collections';
import type { Diagnostic } from '../model/diagnostic';
import type { Project } from '../model/project';
import type { Source } from '../model/source';
import { count } from '../model/wording';
import { displayPath } from '../store/layout';
import type { Classpath } from './classpath';
import type { BuildContext, ModuleBuild } from './context';
import { knownIn, type ModuleFiles } from './workspace';

interface Stray {
  className: string;
  /** As reports spell it. */
  file: string;
  files: ModuleFiles;
  product: string;
}

/** Those of the modules that a build has finished, which each module downstream asks for. */
const upstream = new WeakMap<BuildContext, Map<string, Stray[]>>();

/** Those in a module's own output and in the outputs upstream. */
export function straysSeenBy(own: ModuleFiles, classpath: Classpath, context: BuildContext): Stray[] {
  const known = getOrCreate(upstream, context, () => new Map<string, Stray[]>());
  return [
    ...straysIn(own, context.project),
    ...classpath.entries.flatMap(({ id, files }) =>
      files ? getOrCreate(known, id, () => straysIn(files, context.project)) : [],
    ),
  ];
}

/** For the setup. Empty if there are none. */
export function digestOfStrays(strays: Stray[]): string {
  const hashes = strays.map(({ file, files, product }) => [file, files.output.hashOf(product)]);
  return strays.length === 0 ? '' : shortDigest(JSON.stringify(hashes));
}

/** An error for each source that compiled only thanks to a stray. */
export function usesOfStrays(compiled: Omit<Source, 'hash'>[], build: ModuleBuild): Diagnostic[] {
  const strays = straysSeenBy(build, build.toolchain.classpath, build.context);
  if (strays.length === 0) return [];
  const defined = new Set(
    compiled.flatMap(({ classes, products }) => [
      ...classes.map(({ name }) => name),
      ...products.map(({ path }) => classNameAt(path)),
    ]),
  );
  const isStale = ({ className, files }: Stray) =>
    !defined.has(className) &&
    build.state.graph.definersOf(className).size === 0 &&
    (files.state === build.state || build.toolchain.classpath.entryOf(className) === undefined);
  const byName = new Map(strays.filter(isStale).map((stray) => [stray.className, stray]));
  return compiled.flatMap((source) => {
    const stray = source.refers.map((className) => byName.get(className)).find(Boolean);
    if (!stray) return [];
    const message =
      `${stray.className} comes from ${stray.file}, which no source made. ` +
      'Delete that file, or move it to a folder on the module\'s "classpath".';
    return [
      { severity: 'error', path: source.path, line: lineOfClass({ ...source, hash: '' }, stray.className), message },
    ];
  });
}

/** At most one. */
export function strayWarnings(files: ModuleFiles, project: Project): Diagnostic[] {
  const strays = straysIn(files, project);
  if (!strays[0]) return [];
  const message =
    `The output holds ${count(strays.length, 'class file')} that no source made, such as ${strays[0].file}. ` +
    'While the compilers can see such files, no result is cached. Delete them, or give the module another "output".';
  return [{ severity: 'warning', path: '', line: 0, message }];
}

function straysIn(files: ModuleFiles, project: Project): Stray[] {
  const { output } = files;
  return output.strays(knownIn(files, project)).map((product) => ({
    className: classNameAt(product),
    file: displayPath(project.root, path.join(output.path, product)),
    files,
    product,
  }));
}

function classNameAt(product: string): string {
  return classNameOf(product.replace(/\.(class|tasty)$/, ''));
}
