import type { Module, Project } from '../model/project';
import { PathIndex } from './path-index';
import { isWithin } from './walk';

export interface PlacedOutput {
  module: Module;
  place: string;
}

/**
 * The first output that lies where it may not, and how that is, in words. `placeOf` tells where any other folder lies: as
 * it is spelled, or with its links resolved.
 */
export function findOutputClash(
  { root, modules }: Pick<Project, 'root' | 'modules'>,
  outputs: PlacedOutput[],
  placeOf: (folder: string) => string,
): (PlacedOutput & { clash: string }) | undefined {
  const foldersOf = (pick: (module: Module) => string[]) =>
    new PathIndex(
      modules.flatMap((module) => pick(module).map((folder): [string, Module] => [placeOf(folder), module])),
    );
  const [sources, resources] = [foldersOf((module) => module.sources), foldersOf((module) => module.resources)];
  const places = new PathIndex(outputs.map(({ module, place }) => [place, module]));
  const top = placeOf(root);
  const clashOf = ({ module, place }: PlacedOutput) => {
    if (isWithin(top, place)) return 'holds the project itself';
    const other = places.around(place).find((each) => each !== module);
    if (other) return `overlaps the output of "${other.name}"`;
    const [held] = sources.within(place);
    if (held) return `holds sources of "${held.name}"`;
    const [overlapped] = [...resources.within(place), ...resources.around(place)];
    return overlapped && `overlaps the resources of "${overlapped.name}"`;
  };
  for (const output of outputs) {
    const clash = clashOf(output);
    if (clash !== undefined) return { ...output, clash };
  }
  return undefined;
}
