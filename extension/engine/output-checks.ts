import { SpelterError } from '../model/errors';
import type { Module, Project } from '../model/project';
import { displayPath, storedPath } from '../store/layout';
import { realPathOf } from '../store/own-files';
import { distinctFiles, isWithin } from '../store/walk';
import { SOURCE } from './source-scan';
import type { LocatedOutput, Workspace } from './workspace';

/** Refuses what only the disk shows of an output: where its links lead, and the sources that it would hide. */
export function checkOutputs({ root, modules }: Project, workspace: Workspace, located: LocatedOutput[]): void {
  const outputs = located
    .filter(({ ledger }) => !ledger.isInState)
    .map(({ module, ledger }) => ({ module, ledger, place: ledger.place }));
  if (outputs.length === 0) return;
  const foldersOf = (pick: (module: Module) => string[]) =>
    modules.flatMap((module) => pick(module).map((folder) => ({ name: module.name, folder: realPathOf(folder) })));
  const [sources, resources] = [foldersOf((module) => module.sources), foldersOf((module) => module.resources)];
  const realRoot = realPathOf(root);

  for (const { module, ledger, place } of outputs) {
    const refuse = (clash: string) =>
      new SpelterError(
        `The output of "${module.name}", ${displayPath(root, workspace.outputOf(module))}, ${clash}. ` +
          `Give it a place of its own, such as "out/${module.name}".`,
      );
    if (isWithin(realRoot, place)) throw refuse('leads to a folder that holds the project itself');
    const other = outputs.find((each) => each.module !== module && isWithin(place, each.place));
    if (other) throw refuse(`leads into the output of "${other.module.name}"`);
    const held = sources.find(({ folder }) => isWithin(folder, place));
    if (held) throw refuse(`holds sources of "${held.name}"`);
    const overlapped = resources.find(({ folder }) => isWithin(folder, place) || isWithin(place, folder));
    if (overlapped) throw refuse(`overlaps the resources of "${overlapped.name}"`);
    if (!sources.some(({ folder }) => isWithin(place, folder))) continue;
    const found = distinctFiles([place], SOURCE, (_, name) => name.startsWith('.'));
    if (found.length > 0 && !ledger.current) ledger.read();
    const hidden = found.find((file) => !ledger.lists(storedPath(place, file)));
    if (hidden !== undefined) throw refuse(`holds the source ${displayPath(realRoot, hidden)}`);
  }
}
