import fs from 'node:fs';
import path from 'node:path';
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
  const gone = [...tables.table('resources').keys()].filter((product) => !wanted.has(product));
  output.remove(gone.filter((product) => graph.producersOf(product).size === 0));
  for (const product of gone) tables.set('resources', product, undefined);
  for (const [product, file] of wanted) {
    const stamp = context.workspace.stamps.hashOf(file);
    // A compiler's product takes the place of a resource.
    if (stamp === undefined || graph.producersOf(product).size > 0) continue;
    if (tables.table('resources').get(product) === stamp && output.hashOf(product) === stamp) continue;
    const bytes = fs.readFileSync(file);
    const hash = shortDigest(bytes);
    output.add([{ path: product, hash, bytes }]);
    tables.set('resources', product, hash);
  }
}
