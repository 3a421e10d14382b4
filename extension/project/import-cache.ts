import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Module } from '../model/project';
import { STATE_FOLDER, stateFolder } from '../store/layout';
import { writeAtomically } from '../store/sealed-file';
import type { BuildTool } from './config-file';
import { filesIn, SOURCE_FILE } from './folders';
import { buildFilesOf } from './importers/build-tools';
import { portablePath } from './paths';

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
  /** The libraries and generated folders that were there at the time. */
  needs: string[];
}

/** Goes up whenever an importer would give another answer. */
const FORMAT = 1;
const FILE = 'import.json';

/** The last file read, since parsing a large one would show in the time of every build. */
let last: { root: string; stamp: string; saved: Import | undefined } | undefined;

export function readImport(root: string): Import | undefined {
  const file = path.join(root, STATE_FOLDER, FILE);
  try {
    const { ino, size, ctimeMs } = fs.statSync(file);
    const stamp = `${ino}:${size}:${ctimeMs}`;
    if (last?.root !== root || last.stamp !== stamp)
      last = { root, stamp, saved: parse(root, fs.readFileSync(file, 'utf8')) };
    return last.saved;
  } catch {
    // Absent or damaged, it costs one more import.
    return undefined;
  }
}

export function writeImport(root: string, found: Omit<Import, 'needs'>): Import {
  const inputs = [
    ...found.modules.flatMap(({ classpath, runtimeClasspath = [] }) => [...classpath, ...runtimeClasspath]),
    ...found.generated.map(({ folder }) => folder),
  ];
  const saved = { ...found, needs: [...new Set(inputs)].filter((input) => fs.existsSync(input)) };
  const body = rootsOf(root).reduce(
    (text, [name, folder]) => text.replaceAll(folder, () => name),
    JSON.stringify(saved),
  );
  writeAtomically(path.join(stateFolder(root), FILE), JSON.stringify({ format: FORMAT, checksum: hashOf(body), body }));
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

function parse(root: string, text: string): Import | undefined {
  const { format, checksum, body } = JSON.parse(text) as { format: number; checksum: string; body: string };
  if (format !== FORMAT || checksum !== hashOf(body)) return undefined;
  return JSON.parse(
    rootsOf(root).reduce((text, [name, folder]) => text.replaceAll(name, () => folder), body),
  ) as Import;
}

/** Paths are saved relative to these, inside options too, so that the project can move. Each is spelled as in JSON. */
function rootsOf(root: string): [name: string, folder: string][] {
  const spelled = (text: string) => JSON.stringify(text).slice(1, -1);
  const home = os.homedir();
  return [
    ['"${BASE}"', JSON.stringify(root)],
    ['${BASE}/', spelled(root + path.sep)],
    ['${HOME}/', spelled(home + path.sep)],
  ];
}

function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}
