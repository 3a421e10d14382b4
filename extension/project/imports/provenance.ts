// Why generated files are as they are: the step that made each, and the inputs whose change ran it.
import path from 'node:path';
import { groupBy } from '../../model/collections';
import type { Environment, FileSet, Generated } from '../../model/project';
import { displayPath, storedPath } from '../../store/layout';
import { statOf } from '../../store/stamps';
import { isWithin } from '../../store/walk';
import { SOURCE_FILE } from '../folders';
import { titleOf } from '../importers/build-tools';
import { generatedFolder } from './generated';
import { type Input, InputStates } from './inputs';
import type { CurrentImport, Import } from './records';
import { changesSince } from './validity';

/** The files, or else the folders, that have changed since the current import was made current. */
export function changedFilesOf(root: string, env: Environment, current: CurrentImport): string[] {
  const states = new InputStates(env, new Set(current.buildFolders));
  const isNew = (file: string) => (statOf(file)?.ctimeMs ?? 0) > current.since;
  const changed = [...changesSince(root, env, current)].flatMap((input) => {
    if (!('path' in input) || input.kind === 'commit') return [];
    const files = input.kind === 'tree' ? states.filesOf(input).filter(isNew) : [];
    return files.length > 0 ? files : [input.path];
  });
  // A folder's listing changes with a new file, and the file is the better thing to name.
  return [...new Set(changed)].filter((outer) => !changed.some((inner) => inner !== outer && isWithin(inner, outer)));
}

export function generatedOf(root: string, current: CurrentImport): Generated[] {
  const { tool, steps, inputs, buildFiles, changed } = current;
  const folder = storedPath(root, generatedFolder(root));
  const sources = current.generated.filter((file) => SOURCE_FILE.test(file.path));
  const isBuildFile = (file: string) => buildFiles.some(([each]) => each === file);
  return [...groupBy(sources, ({ step }) => step)].map(([index, files]) => {
    const step = index === undefined ? undefined : steps[index];
    const own = step?.inputs.flatMap((each) => inputs[each]?.[0] ?? []);
    const concerns = (file: string) => isBuildFile(file) || (own?.some((input) => covers(input, file)) ?? true);
    return {
      by: step?.title ?? titleOf(tool),
      changed: changed.filter(concerns).map((file) => displayPath(root, file)),
      sources: files.map((file) => `${folder}/${file.path}`),
    };
  });
}

/** What a watcher must see beside the build files. */
export function fileSetsToWatch(root: string, { inputs, folders, buildFolders }: Import): FileSet[] {
  return inputs.flatMap(([input]): FileSet[] => {
    if (!('path' in input) || input.kind === 'commit') return [];
    const { path: folder } = input;
    switch (input.kind) {
      case 'tree': {
        const built = buildFolders
          .filter((each) => isWithin(each, folder))
          .map((each) => `${storedPath(folder, each)}/`);
        return [{ folder, includes: input.includes, excludes: [...(input.excludes ?? []), ...built] }];
      }
      // A project's own folder gets new files all the time, such as the log of this very build.
      case 'listing':
        return folders.includes(folder) || !isWithin(folder, root) ? [] : [{ folder, includes: ['*'] }];
      case 'any-source':
      case 'bare-packages':
        return [{ folder, includes: ['**/*.java', '**/*.scala'] }];
      default:
        return isWithin(folder, root) || statOf(folder) ? [{ folder }] : [];
    }
  });
}

function covers(input: Input, file: string): boolean {
  if (!('path' in input) || input.kind === 'commit') return false;
  return input.kind === 'tree' ? isWithin(file, input.path) : [file, path.dirname(file)].includes(input.path);
}
