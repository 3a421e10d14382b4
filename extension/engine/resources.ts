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
export function copyResources({ module, resources, state, output, context }: ModuleBuild): void {
  const { tables, graph } = state;
  const manifest = module.manifest && manifestWith(module.manifest, textOf(resources.get(MANIFEST)));
  const gone = [...tables.table('resources').keys()].filter(
    (product) => !resources.has(product) && !(manifest && product === MANIFEST),
  );
  output.remove(gone.filter((product) => graph.producersOf(product).size === 0));
  for (const product of gone) tables.set('resources', product, undefined);
  for (const [product, file] of resources) {
    if (!manifest || product !== MANIFEST)
      copy(product, context.workspace.stamps.hashOf(file), () => fs.readFileSync(file));
  }
  if (manifest) copy(MANIFEST, shortDigest(manifest), () => manifest);

  function copy(product: string, stamp: string | undefined, read: () => Buffer): void {
    if (stamp === undefined) return;
    const isKnown = tables.table('resources').get(product) === stamp;
    // A compiler's product takes the place of a resource.
    if (graph.producersOf(product).size > 0) return tables.set('resources', product, stamp);
    if (isKnown && output.hashOf(product) === stamp) return;
    const bytes = read();
    const hash = shortDigest(bytes);
    output.add([{ path: product, hash, bytes }]);
    tables.set('resources', product, hash);
  }
}

/** Whether a compiler's product stands in the place of a resource. */
export function hasReplacedResources({ resources, state }: ModuleBuild): boolean {
  return [...resources.keys()].some((product) => state.graph.producersOf(product).size > 0);
}

function textOf(file: string | undefined): string | undefined {
  return file === undefined ? undefined : fs.readFileSync(file, 'utf8');
}
