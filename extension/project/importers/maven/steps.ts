import fs from 'node:fs';
import path from 'node:path';
import type { ResourceSet } from '../../../model/project';
import { storedPath } from '../../../store/layout';
import { readIfPresent } from '../../../store/sealed-file';
import { isWithin } from '../../../store/walk';
import type { Input } from '../../imports/inputs';
import { originalsOf } from '../../imports/resources';
import type { Step } from '../importer';
import type { Goal, MavenProject, MavenResource, Part } from './answer';

/** Maven copies none of these. Its list is longer, and what it leaves out beside them shows in its result. */
const NEVER_COPIED = ['**/*~', '**/.#*', '**/#*#', '**/.DS_Store', '**/.git/', '**/.svn/'];

export function stepsOf(project: MavenProject): Step[] {
  const { folder, main, test } = project;
  return project.goals
    .map((goal, index) => withoutOverwritten(goal, project.goals.slice(index + 1)))
    .filter(({ calls }) => !calls)
    .map(({ title, accesses, resources, filters = [], failure, isPackaging, startedAt, ms }): Step => {
      const about = { title, folder, startedAt, ms };
      // A sibling's classes are taken from its module, never from its jar.
      if (isPackaging)
        return { ...about, isPackaging, accesses: accesses?.filter(([, file = '']) => !file.endsWith('.class')) };
      const step = { ...about, accesses, hasFailed: failure !== undefined };
      if (!resources) return step;
      // The patterns say what the resources plugin reads, also of files that are yet to come.
      const inputs = resources
        .filter((resource) => !isPlainCopy(resource, main) && !isPlainCopy(resource, test))
        .map(({ folder: from, includes, excludes }): Input => ({
          kind: 'tree',
          path: from,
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
          ...filters.map((file): Input => ({ kind: 'file', path: file })),
        ],
      };
    });
}

/** A goal may move a class along with its source. That is the compiler's class rewritten, not a resource. */
export function movedClassesOf(
  { goals }: MavenProject,
  compiler: Goal,
  destination: string,
  roots: string[],
): string[] {
  const hasSource = (file: string) =>
    roots.some((root) =>
      fs.existsSync(path.join(root, path.relative(destination, file).replace(/(\$.*)?\.class$/, '.java'))),
    );
  return (compiler.hasCompiled ? goals.slice(goals.indexOf(compiler) + 1) : [])
    .flatMap(({ accesses = [] }) => accesses)
    .flatMap(([kind, file = '']) =>
      kind === 'write' && file.endsWith('.class') && isWithin(file, destination) ? file : [],
    )
    .filter(hasSource);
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

/** A library's class that is unpacked, and then replaced by the project's own, is no longer that goal's work. */
function withoutOverwritten(goal: Goal, later: Goal[]): Goal {
  const compiled = new Set(later.flatMap((each) => each.compiled));
  return { ...goal, accesses: goal.accesses?.filter(([kind, file = '']) => kind !== 'write' || !compiled.has(file)) };
}

function filesOf(resources: MavenResource[]): string[] {
  return [...originalsOf(resources).values()];
}

function isPlainCopy({ isFiltered, target }: MavenResource, { destination }: Part): boolean {
  return !isFiltered && isWithin(target, destination);
}
