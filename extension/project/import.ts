import fs from 'node:fs';
import path from 'node:path';
import { SpelterError } from '../model/errors';
import type { Module } from '../model/project';
import { count, duration, listOf } from '../model/wording';
import { stateFolder } from '../store/layout';
import { type BuildTool, CONFIG_FILE } from './config-file';
import { digestOf, type Import, isCurrent, readImport, writeImport } from './import-cache';
import { buildFilesOf, importerOf, titleOf, toolsIn } from './importers/build-tools';
import { generatorWarnings, modulesOfTargets, withoutEmpty } from './importers/targets';
import type { LoadOptions } from './load';

export interface ImportedProject {
  tool: BuildTool;
  modules: Module[];
  warnings: string[];
  /** The build files, and the folders that would make a module of one that is empty now. */
  files: string[];
}

/** Imports of one folder take turns, so that the second finds the first one's answer. */
const running = new Map<string, Promise<unknown>>();

/** The modules of the build in `root`, or nothing if it has no build file. The tool is asked only when it has to be. */
export async function importProject(
  root: string,
  configured: BuildTool | undefined,
  options: LoadOptions,
): Promise<ImportedProject | undefined> {
  const turn = () => importInTurn(root, configured, options);
  const result = (running.get(root) ?? Promise.resolve()).then(turn, turn);
  running.set(root, result);
  try {
    return await result;
  } finally {
    if (running.get(root) === result) running.delete(root);
  }
}

async function importInTurn(
  root: string,
  configured: BuildTool | undefined,
  options: LoadOptions,
): Promise<ImportedProject | undefined> {
  const present = toolsIn(root);
  const saved = present.length > 0 ? readImport(root, options.env) : undefined;
  const asked = options.reimport === true ? undefined : options.reimport;
  if (asked && configured && asked !== configured) {
    throw new SpelterError(`${CONFIG_FILE} says to import from ${titleOf(configured)}. Change "import" there.`);
  }
  const chosen = asked ?? configured ?? present.find((tool) => saved?.isChosen && saved.tool === tool);
  const tool = chosen ?? present[0];
  if (tool === undefined) return undefined;
  if (!present.includes(tool)) {
    const cure = present.length > 0 ? `Choose from: ${present.join(', ')}.` : "Go to the project's folder.";
    throw new SpelterError(`${root} has no build for ${titleOf(tool)}. ${cure}`);
  }

  const isUsable = saved?.tool === tool && !options.reimport && isCurrent(root, saved);
  const current = isUsable ? saved : await askTool(root, tool, chosen !== undefined, options);
  const modules = withoutEmpty(current.modules);
  if (modules.length === 0) {
    const left = current.warnings.map((warning) => `\n${warning}`).join('');
    throw new SpelterError(
      `The ${titleOf(tool)} build has no Scala or Java sources that Spelter can build. Describe them in a ${CONFIG_FILE}.${left}`,
    );
  }
  const names = new Set(modules.map(({ name }) => name));
  return {
    tool,
    modules,
    warnings: [
      ...(chosen ? [] : choiceWarnings(tool, present)),
      ...current.warnings,
      ...generatorWarnings(root, current),
    ],
    files: [
      ...buildFilesOf(tool, root, current.folders),
      ...current.modules.filter(({ name }) => !names.has(name)).flatMap(({ sources }) => sources),
    ],
  };
}

async function askTool(root: string, tool: BuildTool, isChosen: boolean, options: LoadOptions): Promise<Import> {
  const started = Date.now();
  const title = titleOf(tool);
  options.signal?.throwIfAborted();
  options.onProgress?.(`Importing from ${title}`);
  const scratch = fs.mkdtempSync(path.join(stateFolder(root), 'import-'));
  try {
    const importer = await importerOf(tool);
    const onProgress = (text: string) => options.onProgress?.(`Importing from ${title}: ${text}`);
    const found = await importer({ ...options, root, scratch, onProgress });
    const { modules, generated, warnings } = modulesOfTargets(root, found.targets);
    const folders = [...new Set([root, ...found.targets.map(({ folder }) => folder), ...(found.folders ?? [])])];
    const isSettled = !buildFilesOf(tool, root, folders).some((file) => wasSavedSince(file, started));
    const digest = isSettled ? digestOf(root, tool, folders) : '';
    const result = writeImport(root, options.env, {
      tool,
      isChosen,
      folders,
      digest,
      modules,
      generated,
      warnings: [...new Set([...found.warnings, ...warnings])],
    });
    const size = count(withoutEmpty(modules).length, 'module');
    options.onImported?.(`Imported ${size} from ${title} in ${duration(Date.now() - started)}.`);
    return result;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** A build file that was saved while the tool ran may not be in its answer. Some the tool writes itself. */
function wasSavedSince(file: string, time: number): boolean {
  const savedAt = Math.floor(fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  return savedAt > time && savedAt <= Date.now() && !/build\.properties$|\.bsp[/\\]/.test(file);
}

/** What an IDE has left beside a build is no second build, so only the tools that own one count. */
function choiceWarnings(tool: BuildTool, present: BuildTool[]): string[] {
  const rivals = present.filter((other) => other !== 'bsp' && other !== 'bloop');
  if (rivals.length < 2) return [];
  const commands = rivals.map((other) => `"spelter import ${other}"`).join(' or ');
  return [
    `This folder has builds for ${listOf(rivals.map(titleOf))}, and Spelter took ${titleOf(tool)}'s. Choose with ${commands}.`,
  ];
}
