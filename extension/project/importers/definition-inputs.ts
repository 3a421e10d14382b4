// The build definitions of sbt and Gradle are programs, and may read a version file, a variable or the state of git.
import path from 'node:path';
import { STATE_FOLDER } from '../../store/layout';
import { readIfPresent } from '../../store/sealed-file';
import { statOf } from '../../store/stamps';
import { isWithin } from '../../store/walk';
import { SOURCE_FILE } from '../folders';
import type { Input } from '../imports/inputs';
import type { Access } from './importer';

export interface Definition {
  root: string;
  /** The folders of its projects, and those in which the tool writes. */
  folders: string[];
  buildFolders: string[];
  buildFiles: string[];
}

const GIT = /[\\/]\.git([\\/]|$)/;
const HIDDEN_FOLDER = /[\\/]\.[^\\/]+[\\/]/;
const SCRIPT = /\.(sbt|scala|java|gradle|groovy|kts?)$/;
const VARIABLE =
  /\b(?:sys\.env(?:\.\w+)?|getenv|environmentVariable)\s*(?:\(\))?[([]\s*["'](\w+)["']|\bSystem\.(?:env|getenv\(\))\.([A-Z_]+)/g;

/** What the definition rests on besides its build files, given what the tool did as it loaded it. */
export function definitionInputs(accesses: Access[], definition: Definition): Input[] {
  const { root, folders, buildFolders, buildFiles } = definition;
  const asksGit = accesses.some(([kind, first = '']) =>
    kind === 'run' ? /^git(\.exe)?$/.test(path.basename(first)) : kind === 'read' && GIT.test(first),
  );
  const made = [...buildFolders, path.join(root, STATE_FOLDER)];
  const isOfProject = (file: string) =>
    [root, ...folders].some((folder) => isWithin(file, folder) && !HIDDEN_FOLDER.test(file.slice(folder.length))) &&
    !made.some((folder) => isWithin(file, folder));
  // To tell whether the checkout is dirty, a git library may read any file.
  const isMeant = (file: string) =>
    !SOURCE_FILE.test(file) && !(asksGit && /[\\/]src[\\/]/.test(path.relative(path.dirname(root), file)));
  const touched = (wanted: Access[0]) =>
    accesses
      .flatMap(([kind, file]) => (kind === wanted && file ? [path.resolve(file)] : []))
      .filter((file) => isMeant(file) && isOfProject(file) && !statOf(file)?.isDirectory());
  const written = new Set(touched('write'));
  const read = touched('read').filter((file) => !written.has(file) && statOf(path.dirname(file))?.isDirectory());
  // The compiler of a script looks for classes everywhere.
  const probed = touched('probe').filter((file) => !file.endsWith('.class') && !read.includes(file));
  const listed = asksGit ? [] : accesses.flatMap(([kind, folder]) => (kind === 'list' && folder ? folder : []));
  return [
    ...listed
      .filter((folder) => isOfProject(path.join(folder, 'any')))
      .map((folder): Input => ({ kind: 'listing', path: folder })),
    ...read.map((file): Input => ({ kind: 'file', path: file })),
    ...probed.map((file): Input => ({ kind: 'presence', path: file })),
    ...(asksGit ? [{ kind: 'commit', path: root } as const] : []),
    ...variablesNamedIn([...buildFiles, ...read]).map((name): Input => ({ kind: 'variable', name })),
  ];
}

/** The agent doesn't see variables being read, so the scripts' text has to tell. */
function variablesNamedIn(files: string[]): string[] {
  const texts = files.filter((file) => SCRIPT.test(file)).map((file) => readIfPresent(file)?.toString() ?? '');
  const names = texts.flatMap((text) => [...text.matchAll(VARIABLE)].flatMap((match) => match[1] ?? match[2] ?? []));
  return [...new Set(names)].sort();
}
