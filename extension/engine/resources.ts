import fs from 'node:fs';
import path from 'node:path';
import { MANIFEST } from '../archive/entry-names';
import { manifestWith } from '../archive/manifest';
import { shortDigest } from '../classfile/digest';
import { filesUnder } from '../store/walk';
import type { ModuleBuild } from './context';

/** Copies the resources that changed to the output. Of two with one path, that of the first folder counts. */
export function copyResources({ module, state, output, context }: ModuleBuild): void {
  const { tables, graph } = state;
  const wanted = new Map<string, string>();
  for (const folder of module.resources.toReversed()) {
    for (const file of filesUnder(folder))
      wanted.set((path.relative(folder, file) || path.basename(file)).replaceAll(path.sep, '/'), file);
  }
  const manifest = module.manifest && manifestWith(module.manifest, textOf(wanted.get(MANIFEST)));
  if (manifest) wanted.delete(MANIFEST);
  const gone = [...tables.table('resources').keys()].filter(
    (product) => !wanted.has(product) && !(manifest && product === MANIFEST),
  );
  output.remove(gone.filter((product) => graph.producersOf(product).size === 0));
  for (const product of gone) tables.set('resources', product, undefined);
  for (const [product, file] of wanted) {
    copy(product, context.workspace.stamps.hashOf(file), () => fs.readFileSync(file));
  }
  if (manifest) copy(MANIFEST, shortDigest(manifest), () => manifest);

  function copy(product: string, stamp: string | undefined, read: () => Buffer): void {
    // A compiler's product takes the place of a resource.
    if (stamp === undefined || graph.producersOf(product).size > 0) return;
    if (tables.table('resources').get(product) === stamp && output.hashOf(product) === stamp) return;
    const bytes = read();
    const hash = shortDigest(bytes);
    output.add([{ path: product, hash, bytes }]);
    tables.set('resources', product, hash);
  }
}

function textOf(file: string | undefined): string | undefined {
  return file === undefined ? undefined : fs.readFileSync(file, 'utf8');
}
