import { getOrCreate } from '../model/collections';
import { SpelterError } from '../model/errors';
import type { Module, Project } from '../model/project';
import { displayPath, storedPath } from '../store/layout';
import { findOutputClash } from '../store/output-clashes';
import { realPathOf } from '../store/own-files';
import { PathIndex } from '../store/path-index';
import { distinctFiles } from '../store/walk';
import { SOURCE } from './source-scan';
import type { LocatedOutput, Workspace } from './workspace';

/** Refuses what only the disk shows of an output: where its links lead, and the sources that it would hide. */
export function checkOutputs(project: Project, workspace: Workspace, located: LocatedOutput[]): void {
  const { root, modules } = project;
  const outputs = located
    .filter(({ ledger }) => !ledger.isInState)
    .map(({ module, ledger }) => ({ module, ledger, place: ledger.place }));
  if (outputs.length === 0) return;
  const refuse = (module: Module, clash: string) =>
    new SpelterError(
      `The output of "${module.name}", ${displayPath(root, workspace.outputOf(module))}, ${clash}. ` +
        `Give it a place of its own, such as "out/${module.name}".`,
    );
  const places = new Map<string, string>();
  const placeOf = (folder: string) => getOrCreate(places, folder, () => realPathOf(folder));
  const found = findOutputClash(project, outputs, placeOf);
  if (found) {
    const isLinked = found.place !== workspace.outputOf(found.module);
    throw refuse(found.module, isLinked ? `leads to a folder that ${found.clash}` : found.clash);
  }

  const sources = new PathIndex(
    modules.flatMap((module) => module.sources.map((top): [string, Module] => [placeOf(top), module])),
  );
  for (const { module, ledger, place } of outputs.filter(({ place }) => sources.around(place).length > 0)) {
    const files = distinctFiles([place], SOURCE, (_, name) => name.startsWith('.'));
    if (files.length > 0 && !ledger.current) ledger.read();
    const hidden = files.find((file) => !ledger.lists(storedPath(place, file)));
    if (hidden !== undefined) throw refuse(module, `holds the source ${displayPath(placeOf(root), hidden)}`);
  }
}
