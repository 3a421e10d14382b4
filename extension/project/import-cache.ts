import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { digest as hashOf } from '../classfile/digest';
import { pluginPathsOf, splitPaths, valueOf } from '../compilers/options';
import type { Environment, Module } from '../model/project';
import { STATE_FOLDER, stateFolder } from '../store/layout';
import { leavesProject, type NamedRoots, namedRoots, withFolders, withNames } from '../store/named-roots';
import { writeAtomically } from '../store/sealed-file';
import { statusAt } from '../store/stamps';
import type { BuildTool } from './config-file';
import { filesIn, SOURCE_FILE } from './folders';
import { buildFilesOf } from './importers/build-tools';
import { contains, portablePath } from './paths';

/** What a build tool said. It holds while `isCurrent`. */
export interface Import {
  tool: BuildTool;
  /** Whether the user named the tool. */
  isChosen: boolean;
  /** Those that may hold build files. */
  folders: string[];
  /** Of the build files. */
  digest: string;
  modules: Module[];
  /** Folders of sources that the tool generates. `isDeclared` if it is known that something is meant to fill one. */
  generated: { module: string; folder: string; isDeclared: boolean }[];
  warnings: string[];
  /** The libraries, generated folders and inputs outside the project that were there at the time. */
  needs: string[];
}

/** Every path in `answer`, inside options too, goes by a named root, so that the project can move. */
interface ImportFile {
  format: number;
  checksum: string;
  /** A digest of the project's folder, if the answer holds only there. */
  place?: string;
  answer: unknown;
}

/** Goes up whenever an importer would give another answer. */
const FORMAT = 1;
const FILE = 'import.json';

/** The last file read, since parsing a large one would show in the time of every build. */
let last: { key: string; saved: Import | undefined } | undefined;

export function readImport(root: string, env: Environment): Import | undefined {
  const file = path.join(root, STATE_FOLDER, FILE);
  try {
    const roots = namedRoots(root, env);
    const key = JSON.stringify([statusAt(file), ...roots]);
    if (last?.key !== key) last = { key, saved: parse(fs.readFileSync(file, 'utf8'), root, roots) };
    return last.saved;
  } catch {
    // Absent or damaged, it costs one more import.
    return undefined;
  }
}

export function writeImport(root: string, env: Environment, found: Omit<Import, 'needs'>): Import {
  // Under another home folder, a missing folder of sources would pass for an empty one.
  const outside = found.modules
    .flatMap(({ sources, resources, javaHome }) => [...sources, ...resources, ...(javaHome ? [javaHome] : [])])
    .filter((location) => !contains(root, location));
  const inputs = [...found.modules.flatMap(librariesOf), ...outside, ...found.generated.map(({ folder }) => folder)];
  const saved = { ...found, needs: [...new Set(inputs)].filter((input) => fs.existsSync(input)) };
  const text = JSON.stringify(saved, forTexts(withNames(namedRoots(root, env))));
  const content: ImportFile = {
    format: FORMAT,
    checksum: checksumOf(text),
    place: leavesProject(text) ? hashOf(root) : undefined,
    answer: JSON.parse(text),
  };
  writeAtomically(path.join(stateFolder(root), FILE), JSON.stringify(content));
  return saved;
}

export function isCurrent(root: string, { tool, folders, digest, needs }: Import): boolean {
  return digest === digestOf(root, tool, folders) && needs.every((input) => fs.existsSync(input));
}

/** Some tools name the sources beside a build file one by one, so their names count as part of the build. */
export function digestOf(root: string, tool: BuildTool, folders: string[]): string {
  const hash = createHash('sha256');
  for (const file of buildFilesOf(tool, root, folders)) {
    if (fs.existsSync(file)) hash.update(`${portablePath(root, file)}\0`).update(fs.readFileSync(file));
  }
  const loose = folders.flatMap((folder) => filesIn(folder, SOURCE_FILE));
  return hash.update(loose.map((file) => portablePath(root, file)).join('\0')).digest('hex');
}

function parse(content: string, root: string, roots: NamedRoots): Import | undefined {
  const { format, checksum, place, answer } = JSON.parse(content) as ImportFile;
  const text = JSON.stringify(answer);
  if (format !== FORMAT || checksum !== checksumOf(text)) return undefined;
  // An answer that no longer holds still tells which tool the user chose.
  const stale = () => ({ ...(answer as Import), digest: '', folders: [], modules: [], needs: [] });
  if (place !== undefined && place !== hashOf(root)) return stale();
  try {
    return JSON.parse(
      text,
      forTexts((each) => withFolders(each, roots)),
    ) as Import;
  } catch {
    return stale();
  }
}

function librariesOf({ classpath, runtimeClasspath = [], scalacOptions, javacOptions }: Module): string[] {
  const processors = splitPaths(valueOf(javacOptions, '-processorpath', '--processor-path') ?? '');
  return [...classpath, ...runtimeClasspath, ...processors, ...pluginPathsOf(scalacOptions)];
}

function forTexts(change: (text: string) => string): (key: string, value: unknown) => unknown {
  return (_, value) => (typeof value === 'string' ? change(value) : value);
}

/** The paths are spelled as on the system that wrote them. */
function checksumOf(text: string): string {
  return hashOf(path.sep + text);
}
