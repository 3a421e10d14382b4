import { SpelterError } from '../model/errors';
import type { Module, Project } from '../model/project';
import { displayPath, storedPath } from '../store/layout';
import { realPathOf } from '../store/own-files';
import { PathIndex } from '../store/path-index';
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
    new PathIndex(
      modules.flatMap((module) => pick(module).map((folder): [string, Module] => [realPathOf(folder), module])),
    );
  const [sources, resources] = [foldersOf((module) => module.sources), foldersOf((module) => module.resources)];
  const places = new PathIndex(outputs.map(({ module, place }) => [place, module]));
  const realRoot = realPathOf(root);

  for (const { module, ledger, place } of outputs) {
    const refuse = (clash: string) =>
      new SpelterError(
        `The output of "${module.name}", ${displayPath(root, workspace.outputOf(module))}, ${clash}. ` +
          `Give it a place of its own, such as "out/${module.name}".`,
      );
    if (isWithin(realRoot, place)) throw refuse('leads to a folder that holds the project itself');
    const other = places.around(place).find((each) => each !== module);
    if (other) throw refuse(`leads into the output of "${other.name}"`);
    const [held] = sources.within(place);
    if (held) throw refuse(`holds sources of "${held.name}"`);
    const [overlapped] = [...resources.within(place), ...resources.around(place)];
    if (overlapped) throw refuse(`overlaps the resources of "${overlapped.name}"`);
    if (sources.around(place).length === 0) continue;
    const found = distinctFiles([place], SOURCE, (_, name) => name.startsWith('.'));
    if (found.length > 0 && !ledger.current) ledger.read();
    const hidden = found.find((file) => !ledger.lists(storedPath(place, file)));
    if (hidden !== undefined) throw refuse(`holds the source ${displayPath(realRoot, hidden)}`);
  }
}
