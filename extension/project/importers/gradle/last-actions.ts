// What a build adds to the end of a compile task, as with `doLast`, is a step like any other.
import { listOf } from '../../../model/wording';
import { storedPath } from '../../../store/layout';
import { isWithin } from '../../../store/walk';
import type { Access, Step } from '../importer';
import type { LastActions } from './answer';

export function stepOfLastActions(last: LastActions, destination: string, folder: string): Step {
  const { title, accesses, compiled, written } = last;
  // To move a class or to list it is to depend on it, though neither opens it.
  const usesClasses =
    written.some(isClass) || accesses?.some(([kind, file = '']) => kind === 'list' && isWithin(file, destination));
  const reads = usesClasses ? compiled.filter(isClass).map((file): Access => ['read', file]) : [];
  const writes = written.map((file): Access => ['write', file]);
  // Without the agent, all of the project's files count.
  const inputs = accesses ? undefined : [{ kind: 'tree' as const, path: folder }];
  return { title, folder, inputs, accesses: [...(accesses ?? []), ...reads, ...writes] };
}

export function deletionWarnings({ task, deleted }: LastActions, destination: string, name: string): string[] {
  if (deleted.length === 0) return [];
  const files = deleted.slice(0, 3).map((file) => storedPath(destination, file));
  const named = listOf(deleted.length > files.length ? [...files, 'more'] : files);
  return [`Module "${name}" keeps ${named}, which the build deletes at the end of ${task}.`];
}

function isClass(file: string): boolean {
  return file.endsWith('.class');
}
