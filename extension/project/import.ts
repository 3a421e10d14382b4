import { closure } from '../model/collections';
import { SpelterError } from '../model/errors';
import type { FileSet, Generated, Module } from '../model/project';
import { waitingFor } from '../model/stopwatch';
import { code, count, duration, listOf } from '../model/wording';
import { displayPath, stateFolder } from '../store/layout';
import { withLock } from '../store/lock';
import { type BuildTool, CONFIG_FILE } from './config-file';
import { buildFilesOf, titleOf, toolsIn } from './importers/build-tools';
import { askTool, type Question } from './imports/ask-tool';
import { areInPlace, areStored, importsFolder, putInPlace } from './imports/generated';
import { forTheJvm, withoutEmpty } from './imports/left-out';
import { changedFilesOf, generatedOf, fileSetsToWatch } from './imports/provenance';
import {
  type CurrentImport,
  type Import,
  readImport,
  remember,
  rememberedImports,
  writeImport,
} from './imports/records';
import { holds } from './imports/validity';
import type { LoadOptions } from './load-options';

export interface ImportedProject {
  tool: BuildTool;
  /** Differs whenever the tool's answer, or a generated file, may. */
  revision: string;
  modules: Module[];
  generated: Generated[];
  warnings: string[];
  /** The build files, and the folders that would make a module of one that is empty now. */
  files: string[];
  /** What else the import rests on. */
  sets: FileSet[];
}

type Provenance = Pick<ImportedProject, 'generated' | 'sets'>;

/** `readImport` gives the same object until the import changes. */
const provenances = new WeakMap<CurrentImport, Provenance>();

/** The modules of the build in `root`, or nothing if it has no build file. The tool is asked only when it has to be. */
export async function importProject(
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

  const current =
    saved && isReady(root, tool, saved, options) ? saved : await renew(root, tool, chosen !== undefined, options);
  const news = options.isForView ? [] : current.unseenWarnings;
  if (news.length > 0) writeImport(root, options.env, { ...current, unseenWarnings: [] });
  const modules = withoutEmpty(root, current.modules);
  if (modules.length === 0) {
    const left = current.warnings.map((warning) => `\n${warning}`).join('');
    throw new SpelterError(
      `The ${titleOf(tool)} build has no Scala or Java sources that Spelter can build. Describe them in a ${CONFIG_FILE}.${left}`,
    );
  }
  const names = new Set(modules.map(({ name }) => name));
  return {
    tool,
    revision: current.id,
    modules,
    ...provenanceOf(root, current),
    warnings: [...(chosen ? [] : choiceWarnings(tool, present)), ...news],
    files: [
      ...buildFilesOf(tool, root, current.folders),
      ...current.modules.filter(({ name }) => !names.has(name)).flatMap(({ sources }) => sources),
    ],
  };
}

export function questionOf(root: string, tool: BuildTool, options: LoadOptions): Question {
  const { env, signal, stopwatch, resolve, toolJars = '', staysWarm = false, modules: named = [] } = options;
  const onProgress = (text: string) => options.onProgress?.(`Importing from ${titleOf(tool)}: ${text}`);
  const isForced = Boolean(options.reimport);
  return {
    root,
    env,
    signal,
    stopwatch,
    resolve,
    toolJars,
    staysWarm,
    isForced,
    named,
    onProgress,
    isRealBuild: false,
    memo: [],
  };
}

function provenanceOf(root: string, current: CurrentImport): Provenance {
  const known = provenances.get(current) ?? {
    generated: generatedOf(root, current),
    sets: fileSetsToWatch(root, current),
  };
  provenances.set(current, known);
  return known;
}

function isReady(
  root: string,
  tool: BuildTool,
  saved: CurrentImport,
  { env, reimport, isForView, modules }: LoadOptions,
): boolean {
  if (saved.tool !== tool || saved.id === '' || reimport) return false;
  if (isForView) return true;
  return fits(saved, modules) && holds(root, env, saved) && areInPlace(root, saved.id, saved.generated);
}

/** A build has just those of the modules on demand that it names. Other commands take what the last build had. */
function fits({ onDemand = [], modules }: Import, named: string[] | undefined): boolean {
  return !named || onDemand.every((each) => named.includes(each) === modules.some(({ name }) => name === each));
}

/** Takes a remembered answer that holds, or else asks. */
function renew(root: string, tool: BuildTool, isChosen: boolean, options: LoadOptions): Promise<CurrentImport> {
  const { env, signal, stopwatch, reimport } = options;
  const state = stateFolder(root);
  const onWait = () => options.onProgress?.('Waiting for another import');
  return withLock(importsFolder(root), { signal, onWait, stopwatch }, async () => {
    const former = readImport(root, env);
    if (former && isReady(root, tool, former, options)) return former;
    const changed = former?.id ? changedFilesOf(root, env, former) : [];
    const started = Date.now();
    const known = reimport ? undefined : findRemembered(root, tool, options);
    const wait = {
      name: 'import',
      subject: titleOf(tool),
      cause: causeOfImport(root, former, changed, options),
    } as const;
    const memo = former?.tool === tool ? former.memo : [];
    const found = known ?? (await waitingFor(stopwatch, wait, () => ask(root, tool, memo, options)));
    // A build in another process may be reading the generated files.
    await withLock(state, { signal, stopwatch }, () =>
      Promise.resolve().then(() => putInPlace(root, found.id, found.generated)),
    );
    const { modules, warnings } = known ? { modules: known.modules, warnings: [] } : forTheJvm(root, found.modules);
    const whole = { ...found, modules, warnings: [...found.warnings, ...warnings] };
    const filled = withoutEmpty(root, modules);
    if (!found.areProblemsInSources) refuseIfAllFail(filled);
    remember(root, env, whole);
    const isUnseen = (text: string) =>
      reimport ?? (!former?.warnings.includes(text) || former.unseenWarnings.includes(text));
    const current = { ...whole, isChosen, changed, since: started, unseenWarnings: whole.warnings.filter(isUnseen) };
    writeImport(root, env, current);
    if (!known) {
      const size = count(filled.length, 'module');
      options.onImported?.(`Imported ${size} from ${titleOf(tool)} in ${duration(Date.now() - started)}.`);
    }
    return current;
  });
}

function causeOfImport(root: string, former: Import | undefined, changed: string[], { reimport }: LoadOptions): string {
  if (reimport) return 'it was asked for';
  if (!former?.id) return 'the project had not been imported before';
  if (changed.length > 0) return `${listOf(changed.map((file) => code(displayPath(root, file))))} changed`;
  return 'the JDK, a variable, a library or the modules asked for were not those of the last import';
}

function findRemembered(root: string, tool: BuildTool, { env, modules = [] }: LoadOptions): Import | undefined {
  for (const each of rememberedImports(root, env)) {
    if (each.tool === tool && fits(each, modules) && holds(root, env, each) && areStored(root, each.generated))
      return each;
  }
  return undefined;
}

function ask(root: string, tool: BuildTool, memo: string[], options: LoadOptions): Promise<Import> {
  options.signal?.throwIfAborted();
  options.onProgress?.(`Importing from ${titleOf(tool)}`);
  options.onImporting?.();
  return askTool(tool, { ...questionOf(root, tool, options), memo });
}

/** With nothing left to build, the import itself has failed, and the next build tries it again. */
function refuseIfAllFail(modules: Module[]): void {
  const failed = modules.filter(({ problem }) => problem !== undefined);
  const stopped = closure(failed, ({ name }) => modules.filter(({ dependsOn }) => dependsOn.includes(name)));
  if (failed[0]?.problem !== undefined && stopped.size === modules.length) throw new SpelterError(failed[0].problem);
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
