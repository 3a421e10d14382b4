// The answers of a build tool, as they are kept: the current one in `import.json`, and it and earlier ones in `imports/`.
import fs from 'node:fs';
import path from 'node:path';
import { digest, shortDigest } from '../../classfile/digest';
import type { Environment, Module } from '../../model/project';
import { STATE_FOLDER, stateFolder } from '../../store/layout';
import { leavesProject, type NamedRoots, namedRoots, withFolders, withNames } from '../../store/named-roots';
import { writeAtomically } from '../../store/sealed-file';
import { statOf, statusAt } from '../../store/stamps';
import type { BuildTool } from '../config-file';
import { filesIn } from '../folders';
import { dropContentsBut, type GeneratedFile, importsFolder } from './generated';
import type { Input } from './inputs';
import { withoutEmpty } from './left-out';

/** What a build tool said, and what that rests on. */
export interface Import {
  id: string;
  tool: BuildTool;
  modules: Module[];
  warnings: string[];
  /** Those that may hold build files. */
  folders: string[];
  buildFolders: string[];
  /** Each build file with its hash. */
  buildFiles: [string, string][];
  /** Each input with its state. */
  inputs: [Input, string][];
  /** The libraries, and the sources outside the project, that were there at the time. */
  needs: string[];
  /** The steps that made generated files, each with its indexes into `inputs`. */
  steps: { title: string; inputs: number[] }[];
  generated: GeneratedFile[];
  memo: string[];
  /** The modules that are imported only when the user names them. */
  onDemand?: string[];
  areProblemsInSources?: boolean;
  /** Whether a generated file says where the project lies. */
  namesRoot?: boolean;
}

export interface CurrentImport extends Import {
  /** Whether the user named the tool. */
  isChosen: boolean;
  /** The files whose change ended the import before this one. */
  changed: string[];
  /** When it became the current one. */
  since: number;
  /** The user can do nothing about an import's warnings, so only one build shows each. */
  unseenWarnings: string[];
}

/** Every path in `answer`, inside options too, goes by a named root, so that the project can move. */
interface ImportFile {
  format: number;
  checksum: string;
  /** A digest of the project's folder, if the answer holds only there. */
  place?: string;
  answer: unknown;
}

/** Goes up whenever an importer would give another answer. Of an older one, only the choice of tool is used. */
const FORMAT = 3;
const CURRENT = 'import.json';
const MAX_REMEMBERED = 20;

/** The last file read, since parsing a large one would show in the time of every build. */
let last: { key: string; saved: CurrentImport | undefined } | undefined;

/** One that can't be used here has an empty `id`, and still tells which tool the user chose. */
export function readImport(root: string, env: Environment): CurrentImport | undefined {
  const file = path.join(root, STATE_FOLDER, CURRENT);
  const roots = namedRoots(root, env);
  const key = JSON.stringify([statusAt(file), ...roots]);
  if (last?.key !== key) last = { key, saved: read(file, root, roots) };
  return last.saved;
}

export function writeImport(root: string, env: Environment, current: CurrentImport): void {
  write(path.join(stateFolder(root), CURRENT), root, env, current);
}

/** The most recently used first. */
export function* rememberedImports(root: string, env: Environment): Generator<Import> {
  const roots = namedRoots(root, env);
  for (const file of rememberedFiles(root)) {
    const saved = read(file, root, roots);
    if (saved?.id) yield saved;
  }
}

/** Adds one, or marks it as used, and forgets the oldest with the generated files that only they had. */
export function remember(root: string, env: Environment, found: Import): void {
  // What failed may be a download, so it is tried again when its branch is next visited.
  if (withoutEmpty(root, found.modules).every(({ problem }) => problem === undefined)) {
    const key = shortDigest(
      JSON.stringify([found.tool, found.buildFiles, found.inputs, found.modules.map(({ name }) => name)]),
    );
    write(path.join(importsFolder(root), `${key}.json`), root, env, found);
  }
  for (const file of rememberedFiles(root).slice(MAX_REMEMBERED)) fs.rmSync(file, { force: true });
  const used = [...found.generated, ...rememberedFiles(root).flatMap(generatedIn)];
  dropContentsBut(root, new Set(used.map(({ hash }) => hash)));
}

/** Neither checked nor put in terms of this machine, which is most of the cost of reading. A damaged one only keeps too much. */
function generatedIn(file: string): GeneratedFile[] {
  try {
    const { answer } = JSON.parse(fs.readFileSync(file, 'utf8')) as ImportFile;
    return (answer as Import).generated.filter(Boolean);
  } catch {
    return [];
  }
}

function rememberedFiles(root: string): string[] {
  return filesIn(importsFolder(root), /\.json$/)
    .map((file) => ({ file, usedAt: statOf(file)?.mtimeMs ?? 0 }))
    .sort((a, b) => b.usedAt - a.usedAt)
    .map(({ file }) => file);
}

function write(file: string, root: string, env: Environment, answer: Import): void {
  const text = JSON.stringify(answer, forTexts(withNames(namedRoots(root, env))));
  const content: ImportFile = {
    format: FORMAT,
    checksum: checksumOf(text),
    place: answer.namesRoot === true || leavesProject(text) ? digest(root) : undefined,
    answer: JSON.parse(text),
  };
  writeAtomically(file, JSON.stringify(content));
}

function read(file: string, root: string, roots: NamedRoots): CurrentImport | undefined {
  let choice: CurrentImport | undefined;
  try {
    const { format, checksum, place, answer } = JSON.parse(fs.readFileSync(file, 'utf8')) as ImportFile;
    const text = JSON.stringify(answer);
    if (checksum !== checksumOf(text)) return undefined;
    choice = onlyChoiceOf(answer as CurrentImport);
    if (format !== FORMAT || (place !== undefined && place !== digest(root))) return choice;
    const reviver = forTexts((each) => withFolders(each, roots));
    return JSON.parse(text, reviver) as CurrentImport;
  } catch {
    // Absent, damaged, or from a machine with other roots, it costs one more import.
    return choice;
  }
}

function onlyChoiceOf({ tool, isChosen }: CurrentImport): CurrentImport {
  const basis = {
    folders: [],
    buildFolders: [],
    buildFiles: [],
    inputs: [],
    needs: [],
    changed: [],
    since: 0,
    unseenWarnings: [],
  };
  return { id: '', tool, isChosen, modules: [], warnings: [], steps: [], generated: [], memo: [], ...basis };
}

function forTexts(change: (text: string) => string): (key: string, value: unknown) => unknown {
  return (_, value) => (typeof value === 'string' ? change(value) : value);
}

/** The paths are spelled as on the system that wrote them. */
function checksumOf(text: string): string {
  return digest(path.sep + text);
}
