// Whether an import still holds, and which files say that it doesn't.
import fs from 'node:fs';
import type { Environment } from '../../model/project';
import { statOf } from '../../store/stamps';
import type { BuildTool } from '../config-file';
import { filesIn, SOURCE_FILE } from '../folders';
import { buildFilesOf } from '../importers/build-tools';
import { type Input, InputStates } from './inputs';
import type { Import } from './records';

/** The state of what was saved while the tool ran, and so may not be in its answer. It equals no state read later. */
const UNKNOWN_STATE = '';
/** A tool may write these itself as it starts. */
const WRITTEN_BY_TOOL = /build\.properties$|\.bsp[/\\]/;

export type Basis = Pick<Import, 'tool' | 'folders' | 'buildFolders' | 'buildFiles' | 'inputs'>;

export function holds(root: string, env: Environment, saved: Import): boolean {
  return saved.id !== '' && changesSince(root, env, saved).next().done === true && saved.needs.every(fs.existsSync);
}

/** The build files and inputs that are not as they were. */
export function* changesSince(root: string, env: Environment, saved: Basis): Generator<Input> {
  const states = new InputStates(env, new Set(saved.buildFolders));
  const [before, now] = [new Map(saved.buildFiles), new Map(buildFileStates(root, saved.tool, saved.folders, states))];
  for (const file of new Set([...before.keys(), ...now.keys()])) {
    if (before.get(file) !== now.get(file)) yield { kind: 'file', path: file };
  }
  for (const [input, state] of saved.inputs) if (states.of(input) !== state) yield input;
}

/** The states on which an answer rests that the tool began at `started`. It may have `written` some of its inputs. */
export function basisOf(
  root: string,
  env: Environment,
  { tool, folders, buildFolders }: Pick<Import, 'tool' | 'folders' | 'buildFolders'>,
  run: { inputs: Input[]; started: number; written: ReadonlySet<string> },
): Pick<Import, 'buildFiles' | 'inputs'> {
  const states = new InputStates(env, new Set(buildFolders));
  const wasSaved = (file: string) =>
    !run.written.has(file) && !WRITTEN_BY_TOOL.test(file) && wasSavedSince(file, run.started);
  return {
    buildFiles: buildFileStates(root, tool, folders, states).map(([file, hash]) => [
      file,
      wasSaved(file) ? UNKNOWN_STATE : hash,
    ]),
    inputs: run.inputs.map((input) => [input, states.filesOf(input).some(wasSaved) ? UNKNOWN_STATE : states.of(input)]),
  };
}

export function wasSavedSince(file: string, time: number): boolean {
  const stats = statOf(file);
  const savedAt = stats?.isFile() ? Math.floor(stats.mtimeMs) : 0;
  return savedAt > time && savedAt <= Date.now();
}

/** Some tools name the sources beside a build file one by one, so their names count as part of the build. */
function buildFileStates(root: string, tool: BuildTool, folders: string[], states: InputStates): [string, string][] {
  const files = buildFilesOf(tool, root, folders).filter((file) => fs.existsSync(file));
  const loose = folders.flatMap((folder) => filesIn(folder, SOURCE_FILE)).filter((file) => !files.includes(file));
  return [
    ...files.map((file): [string, string] => [file, states.of({ kind: 'file', path: file })]),
    ...loose.map((file): [string, string] => [file, 'source']),
  ];
}
