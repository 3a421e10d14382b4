import fs from 'node:fs';
import path from 'node:path';
import { MANIFEST } from '../archive/entry-names';
import { manifestWith } from '../archive/manifest';
import { shortDigest } from '../classfile/digest';
import type { Module } from '../model/project';
import { basesOf, matcherOf } from '../store/file-set';
import { everyPathUnder } from '../store/walk';
import type { ModuleBuild } from './context';

/** The file of each resource, by its path in the output. Of two with one path, that of the first folder counts. */
export function resourcesOf(
  { resources, resourceSets = [] }: Module,
  onBrokenLink: (link: string) => void,
): Map<string, string> {
  const found = new Map<string, string>();
  for (const set of [...resources.map((folder) => ({ folder, prefix: '' })), ...resourceSets].toReversed()) {
    const { folder, prefix = '' } = set;
    const holds = matcherOf(set);
    const files = basesOf(set).flatMap((base) => everyPathUnder(base, (link) => holds(link) && onBrokenLink(link)));
    for (const file of files.filter(holds)) {
      const relative = (path.relative(folder, file) || path.basename(file)).replaceAll(path.sep, '/');
      const product = path.posix.join('.', prefix, relative);
      // A tool can copy a resource to a place beside its class folder, where a program doesn't look for it.
      if (!product.startsWith('../')) found.set(product, file);
    }
  }
  return found;
}

/** Copies the resources that changed to the output. */
export function copyResources(build: ModuleBuild): void {
  const { state, output } = build;
  const { tables, graph } = state;
  const wanted = wantedBy(build);
  const gone = [...tables.table('resources').keys()].filter((product) => !wanted.has(product));
  output.remove(gone.filter((product) => graph.producersOf(product).size === 0));
  for (const product of gone) tables.set('resources', product, undefined);
  for (const [product, { stamp, read }] of wanted) {
    if (stamp === undefined || isInPlace(product, stamp, build)) continue;
    if (graph.producersOf(product).size > 0) {
      tables.set('resources', product, stamp);
      continue;
    }
    const bytes = read();
    const hash = shortDigest(bytes);
    output.add([{ path: product, hash, bytes }]);
    tables.set('resources', product, hash);
  }
}

/** Whether `copyResources` would do nothing. */
export function areResourcesInPlace(build: ModuleBuild): boolean {
  const wanted = wantedBy(build);
  return (
    wanted.size === build.state.tables.table('resources').size &&
    [...wanted].every(([product, { stamp }]) => stamp !== undefined && isInPlace(product, stamp, build))
  );
}

/** Whether a compiler's product stands in the place of a resource. */
export function hasReplacedResources({ resources, state }: ModuleBuild): boolean {
  return [...resources.keys()].some((product) => state.graph.producersOf(product).size > 0);
}

/** By product. A file that has just gone has no stamp. */
function wantedBy({ module, resources, context }: ModuleBuild): Map<string, { stamp?: string; read: () => Buffer }> {
  const wanted = new Map<string, { stamp?: string; read: () => Buffer }>();
  for (const [product, file] of resources) {
    wanted.set(product, { stamp: context.workspace.stamps.hashOf(file), read: () => fs.readFileSync(file) });
  }
  const manifest = module.manifest && manifestWith(module.manifest, textOf(resources.get(MANIFEST)));
  return manifest ? wanted.set(MANIFEST, { stamp: shortDigest(manifest), read: () => manifest }) : wanted;
}

/** A compiler's product takes the place of a resource. */
function isInPlace(product: string, stamp: string, { state, output }: ModuleBuild): boolean {
  return (
    state.tables.table('resources').get(product) === stamp &&
    (state.graph.producersOf(product).size > 0 || output.hashOf(product) === stamp)
  );
}

function textOf(file: string | undefined): string | undefined {
  return file === undefined ? undefined : fs.readFileSync(file, 'utf8');
}
