import type { ResourceSet } from '../../../model/project';
import { storedPath } from '../../../store/layout';
import { readIfPresent } from '../../../store/sealed-file';
import { isWithin } from '../../../store/walk';
import type { Input } from '../../imports/inputs';
import { originalsOf } from '../../imports/resources';
import type { Step } from '../importer';
import type { MavenProject, MavenResource, Part } from './answer';

/** Maven copies none of these. Its list is longer, and what it leaves out beside them shows in its result. */
const NEVER_COPIED = ['**/*~', '**/.#*', '**/#*#', '**/.DS_Store', '**/.git/', '**/.svn/'];

export function stepsOf(project: MavenProject): Step[] {
  const { folder, main, test } = project;
  return project.goals
    .filter(({ calls, isPackaging }) => !calls && !isPackaging)
    .map(({ title, accesses, resources, filters = [], failure }): Step => {
      const step = { title, folder, accesses, hasFailed: failure !== undefined };
      if (!resources) return step;
      // The patterns say what the resources plugin reads, also of files that are yet to come.
      const inputs = resources
        .filter((resource) => !isPlainCopy(resource, main) && !isPlainCopy(resource, test))
        .map(({ folder: path, includes, excludes }): Input => ({
          kind: 'tree',
          path,
          includes,
          excludes,
          withSources: true,
        }));
      return {
        ...step,
        accesses: accesses?.filter(([kind, file]) => kind === 'write' || (kind === 'read' && file.endsWith('.class'))),
        inputs: [
          ...inputs,
          ...variablesIn([...filters, ...filesOf(resources.filter(({ isFiltered }) => isFiltered))]),
          ...filters.map((path): Input => ({ kind: 'file', path })),
        ],
      };
    });
}

/** The resources that reach a part's destination unchanged. */
export function plainResourcesOf({ goals }: MavenProject, part: Part): ResourceSet[] {
  return goals
    .flatMap(({ resources = [] }) => resources)
    .filter((resource) => isPlainCopy(resource, part))
    .map(({ folder, target, includes, excludes }) => ({
      folder,
      includes,
      excludes: [...excludes, ...NEVER_COPIED],
      prefix: storedPath(part.destination, target) || undefined,
    }));
}

/** The environment variables that POMs or filtered resources name. */
export function variablesIn(files: string[]): Input[] {
  const texts = files.map((file) => readIfPresent(file)?.toString('latin1') ?? '');
  const found = texts.flatMap((text) => [...text.matchAll(/(?:\$\{|@|<name>!?)env\.(\w+)/g)]);
  return found.map(([, name = '']) => ({ kind: 'variable', name }));
}

function filesOf(resources: MavenResource[]): string[] {
  return [...originalsOf(resources).values()];
}

function isPlainCopy({ isFiltered, target }: MavenResource, { destination }: Part): boolean {
  return !isFiltered && isWithin(target, destination);
}
