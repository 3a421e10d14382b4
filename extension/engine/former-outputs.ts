import fs from 'node:fs';
import path from 'node:path';
import { moduleLayout } from '../store/layout';
import { NOTHING_KNOWN } from '../store/output';
import { realPathOf } from '../store/own-files';
import { readSealed } from '../store/sealed-file';
import { statOf } from '../store/stamps';
import { ModuleState } from './module-state';
import type { LocatedOutput, Workspace } from './workspace';

const converted = new WeakSet<Workspace>();

/**
 * Takes back what Spelter wrote to places that are no module's output any more. The default folder of a module that is
 * gone harms nobody, and stays for the branch that has the module, unless `all` are to go.
 */
export function takeBackFormerOutputs(located: LocatedOutput[], workspace: Workspace, { all = false } = {}): void {
  if (!converted.has(workspace)) convertModuleLedgers(workspace);
  converted.add(workspace);
  const current = located.map(({ ledger }) => ledger);
  for (const { output, module } of workspace.ledgers.others(current)) {
    const isGone = !located.some((each) => each.module.name === module);
    if (!all && isGone && output === realPathOf(moduleLayout(workspace.stateFolder, module).output)) continue;
    workspace.outputAt(output, module).clean(NOTHING_KNOWN);
  }
}

/** Version 0.1.0 kept a list of names with each module. Its analysis has their place and their hashes. */
function convertModuleLedgers({ root, stateFolder, ledgers, stamps }: Workspace): void {
  const states = path.join(stateFolder, 'modules');
  for (const name of statOf(states) ? fs.readdirSync(states) : []) {
    const at = (file: string) => path.join(states, name, file);
    const lists = [at('ledger'), at('ledger-jar')].filter((file) => statOf(file));
    if (lists.length === 0) continue;
    const state = new ModuleState(name, { analysis: at('analysis') });
    const stored = state.summary?.setup.output;
    if (stored !== undefined) {
      const output = path.resolve(root, stored);
      const listed = (readSealed(at('ledger'))?.batches.flat(2) ?? []) as string[];
      const leftovers = listed
        .filter((product) => /\.(class|tasty)$/.test(product) && !state.owns(product))
        .map((product) => ({ path: product, hash: stamps.hashOf(path.join(output, product)) ?? '' }));
      ledgers.of(output, name).reset([...state.allProducts(), ...leftovers].map(({ path, hash }) => [path, hash]));
    }
    for (const file of lists) fs.rmSync(file);
  }
}
