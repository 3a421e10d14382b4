// Gradle has run `processResources`. Spelter copies by itself what that left as it was, so that editing it needs no Gradle.
import path from 'node:path';
import type { FileSet, ResourceSet } from '../../../model/project';
import { storedPath } from '../../../store/layout';
import { isWithin } from '../../../store/walk';
import { isFolder } from '../../folders';
import type { Input } from '../../imports/inputs';
import type { Step } from '../importer';
import { fileInput, listingsUnder } from '../picked-files';
import type { ResourcesTask, Root } from './answer';
import { inputOf, setOf } from './roots';

export function resourcesOf(
  task: ResourcesTask,
  folder: string,
  sourceRoots: Root[],
): { sets: ResourceSet[]; step: Step } {
  const roots = task.specs.flatMap(({ prefix, roots }) => roots.map((root) => ({ prefix, root })));
  const isArchive = (root: Root) => 'file' in root && root.isArchive === true;
  // Of two files with one path, Gradle keeps the later, unless it refuses them.
  const sets = roots
    .filter(({ root }) => !isArchive(root))
    .map(({ prefix, root }): ResourceSet => ({
      ...withoutSources(copiedFrom(root), sourceRoots),
      prefix: prefix || undefined,
    }))
    .toReversed();
  const isAsItWas = (file: string, target: string) =>
    sets.some(
      ({ folder, prefix = '' }) =>
        isWithin(file, folder) && path.posix.join(prefix, storedPath(folder, file)) === target,
    );
  const changed = (task.files ?? []).filter(({ file, target, isFiltered }) => isFiltered || !isAsItWas(file, target));
  const inputs = roots.flatMap(({ root }): Input[] => {
    if (task.doesMore || task.isVital || isArchive(root)) return [inputOf(root)];
    const { set, isExact } = setOf(root);
    return task.files === null && isExact ? [] : listingsUnder(set.folder);
  });
  // Copying reads every resource. What else it reads, such as a version file, is for a filter.
  const isCopied = (file: string) =>
    [task.destination, ...roots.map(({ root }) => setOf(root).set.folder)].some((each) => isWithin(file, each));
  const accesses = task.accesses?.filter(([kind, file = '']) => kind === 'run' || (kind === 'read' && !isCopied(file)));
  const step = { title: task.title, folder, accesses, outputs: [task.destination] };
  return { sets, step: { ...step, inputs: [...inputs, ...changed.map(({ file }) => fileInput(file))] } };
}

function withoutSources(set: FileSet, sourceRoots: Root[]): FileSet {
  const isShared = sourceRoots.some((root) => 'folder' in root && root.folder === set.folder);
  return isShared ? { ...set, excludes: [...(set.excludes ?? []), '**/*.java', '**/*.scala'] } : set;
}

function copiedFrom(root: Root): ResourceSet {
  if ('file' in root && !isFolder(root.file))
    return { folder: path.dirname(root.file), includes: [path.basename(root.file)] };
  return setOf(root).set;
}
