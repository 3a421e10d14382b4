// From what a tool's steps did to the inputs whose change must run them again.
import os from 'node:os';
import path from 'node:path';
import { closure } from '../../model/collections';
import { STATE_FOLDER, storedPath } from '../../store/layout';
import { statOf } from '../../store/stamps';
import { isWithin } from '../../store/walk';
import { isFolder, SOURCE_FILE } from '../folders';
import type { Access, CompilerCall, Step } from '../importers/importer';
import type { Destinations } from './destinations';
import type { Keeper } from './generated';
import type { Input } from './inputs';

export interface Surroundings {
  root: string;
  /** Those of all the build's projects. */
  folders: string[];
  destinations: Destinations;
  keeper: Keeper;
}

/** Programs that libraries start to learn about the machine. */
const HARMLESS =
  /^(uname|mkfifo|chmod|chown|ls|ln|id|getconf|hostname|ldd|stty|tput|which|where|whoami|sysctl|sw_vers|cat|env)$/;
/** Programs whose arguments name all that they read. */
const HERMETIC = /^(protoc|thrift|flatc)\b/;
const SYSTEM = /^(\/(proc|sys|dev|etc|usr|var\/(lib|run)|run|lib\w*|s?bin|System|Library)|[a-z]:\\Windows)([\\/]|$)/i;
const GIT = /[\\/]\.git([\\/]|$)/;

/** The inputs of each step. A check reads every source too, so sources count only for a step whose result is used. */
export function inputsOfSteps(steps: Step[], around: Surroundings): Input[][] {
  const used = usedSteps(steps, around);
  return steps.map((step) => {
    const given = used.has(step) ? step.inputs : step.inputs?.flatMap(withoutSources);
    if (step.isPackaging && !used.has(step)) return [];
    const declared = given ?? (step.accesses ? [] : [allOf(step.folder, around)]);
    const observed = observedInputs(step, used.has(step), around);
    const classes = used.has(step) ? classesReadBy(step, around.destinations) : [];
    const sources = around.destinations.withUpstream(classes).flatMap((call) => call.sources);
    const trees = sources.map(({ folder, ...set }): Input => ({
      kind: 'tree',
      path: folder,
      ...set,
      withSources: true,
    }));
    return [...declared, ...observed, ...trees].filter((input) => !('path' in input && isMade(input.path, around)));
  });
}

export function writesOf({ accesses, outputs = [] }: Step): string[] {
  return [...pathsOf(accesses, 'write'), ...outputs];
}

/** The calls whose classes a step loaded, scanned or copied. */
export function classesReadBy({ accesses = [], isPackaging }: Step, destinations: Destinations): CompilerCall[] {
  if (isPackaging) return [];
  // An archiver with a zip reader of its own shows no entries, only what it then writes.
  const copiesClasses = pathsOf(accesses, 'write').some((file) => /\.(class|jar|zip)$/.test(file));
  const read = pathsOf(accesses, 'read').filter(
    (file) => file.endsWith('.class') || (copiesClasses && file.endsWith('.jar')),
  );
  const given = commandsOf(accesses).flatMap((argv) => (HERMETIC.test(programOf(argv)) ? [] : wordsOf(argv)));
  const holders = new Set([...read.map((file) => destinations.around(file)), ...given]);
  return [...new Set([...holders].flatMap((holder) => destinations.ownersOf(holder ?? '')))];
}

function usedSteps(steps: Step[], around: Surroundings): Set<Step> {
  const kept = [...around.keeper.kept.keys()];
  const makesSomething = (step: Step) => {
    const read = new Set(pathsOf(step.accesses, 'read'));
    // A formatter writes only what it has read.
    const isInProject = (file: string) => isWithin(file, around.root) && !isMade(file, around) && !read.has(file);
    return (
      step.hasFailed === true ||
      (!step.isPackaging && commandsOf(step.accesses).length > 0) ||
      pathsOf(step.accesses, 'write').some((file) => around.keeper.kept.has(file) || isInProject(file)) ||
      (step.outputs ?? []).some((output) => isInProject(output) || kept.some((file) => isWithin(file, output)))
    );
  };
  const writers = new Map(steps.flatMap((step) => writesOf(step).map((file) => [file, step])));
  const feeds = ({ outputs = [] }: Step, { inputs = [] }: Step) =>
    outputs.some((output) =>
      inputs.some((input) => 'path' in input && (isWithin(input.path, output) || isWithin(output, input.path))),
    );
  return closure(steps.filter(makesSomething), (step) => [
    ...pathsOf(step.accesses, 'read').flatMap((file) => writers.get(file) ?? []),
    ...steps.filter((other) => feeds(other, step)),
  ]);
}

function withoutSources(input: Input): Input[] {
  if (input.kind === 'tree') return [{ ...input, withSources: undefined }];
  return input.kind === 'file' && SOURCE_FILE.test(input.path) ? [] : [input];
}

function observedInputs(step: Step, isUsed: boolean, around: Surroundings): Input[] {
  const { accesses = [] } = step;
  const commit: Input = { kind: 'commit', path: step.folder };
  // To tell whether the checkout is dirty, a git library looks at every file. That is not worth a run at each edit.
  if (pathsOf(accesses, 'read').some((file) => GIT.test(file))) return [commit];
  const withSources =
    isUsed && pathsOf(accesses, 'read').some((file) => SOURCE_FILE.test(file) && !isMade(file, around));
  const inputOf = (kind: Access[0], location: string): Input | undefined => {
    if (GIT.test(location) || (!withSources && SOURCE_FILE.test(location) && kind !== 'write')) return undefined;
    if (kind === 'list' && statOf(location)?.isFile()) return undefined;
    if (kind === 'list') return { kind: 'listing', path: location, ...(withSources && { withSources }) };
    // A folder of nothing but sources comes and goes with them.
    if (isFolder(location)) return undefined;
    if (kind === 'write') return isUsed && statOf(location) ? { kind: 'file', path: location } : undefined;
    const isLookedAt = kind === 'probe' || (kind === 'stat' && SOURCE_FILE.test(location));
    return { kind: isLookedAt ? 'presence' : 'file', path: location };
  };
  return accesses
    .flatMap(([kind, ...rest]) => {
      if (kind === 'run') return programOf(rest) === 'git' ? [commit] : [];
      const location = path.resolve(rest[0]);
      const meant = isMade(location, around) ? (kind === 'write' ? [] : originalsOf(location, around)) : [location];
      return meant.filter((each) => counts(kind, each, around)).flatMap((each) => inputOf(kind, each) ?? []);
    })
    .concat(commandsOf(accesses).flatMap((argv) => inputsOfProgram(argv, step, around)));
}

/** The agent doesn't see into another process. */
function inputsOfProgram(argv: string[], step: Step, around: Surroundings): Input[] {
  const named = wordsOf(argv)
    .map((word) => path.resolve(step.folder, word))
    .filter((each) => !isWithin(step.folder, each) && counts('read', each, around) && statOf(each))
    .map((each): Input => ({ kind: isFolder(each) ? 'tree' : 'file', path: each }));
  const isListed = HERMETIC.test(programOf(argv)) && !argv.some((word) => word.startsWith('@'));
  return isListed && named.length > 0 ? named : [allOf(step.folder, around), ...named];
}

function allOf(folder: string, { folders }: Surroundings): Input {
  const inner = folders.filter((each) => each !== folder && isWithin(each, folder));
  const excludes = ['**/node_modules/', '*.log', ...inner.map((each) => `${storedPath(folder, each)}/`)];
  return { kind: 'tree', path: folder, excludes };
}

/** A step that reads `target/classes/schema.sql` depends on `src/main/resources/schema.sql`. */
function originalsOf(location: string, { destinations }: Surroundings): string[] {
  const holder = destinations.around(location);
  if (holder === undefined || location.endsWith('.class')) return [];
  return destinations
    .ownersOf(holder)
    .flatMap(({ resources }) => resources)
    .flatMap(({ folder, prefix = '' }) => {
      const top = path.join(holder, prefix);
      const original = path.join(folder, path.relative(top, location));
      return isWithin(location, top) && statOf(original) ? [original] : [];
    });
}

function isMade(location: string, { root, keeper }: Surroundings): boolean {
  return keeper.isBuilt(location) || isWithin(location, path.join(root, STATE_FOLDER));
}

/** Outside the project, a schema beside it counts. The tool's own files, caches and scratch files don't. */
function counts(kind: Access[0], location: string, { root, folders }: Surroundings): boolean {
  if (isWithin(location, root) || folders.some((folder) => isWithin(location, folder))) return true;
  if ((kind !== 'read' && kind !== 'list') || isWithin(root, location)) return false;
  const isInTemporary = isWithin(location, os.tmpdir()) && !isWithin(root, os.tmpdir());
  const isToolsOwn = /[\\/]\.[^\\/]+[\\/]|[\\/](AppData|Library)[\\/]|\.(jar|jmod|pom|so|dll|exe)([\\/]|$)/;
  const way = path.sep + path.relative(root, location).replace(/^(\.\.[\\/])+/, '');
  return !SYSTEM.test(location) && !isInTemporary && !isToolsOwn.test(way) && statOf(location) !== undefined;
}

function pathsOf(accesses: Access[] = [], wanted: Access[0]): string[] {
  return accesses.flatMap(([kind, location]) => (kind === wanted && location ? [path.resolve(location)] : []));
}

function commandsOf(accesses: Access[] = []): string[][] {
  const commands = accesses.flatMap(([kind, ...argv]) => (kind === 'run' ? [argv] : []));
  return commands.filter((argv) => !HARMLESS.test(programOf(argv)) && programOf(argv) !== 'git');
}

/** Libraries often start a program through a shell, as in `sh -c "cd '/x' && 'protoc' 'a.proto'"`. */
function programOf(argv: string[]): string {
  return path.basename(unwrapped(argv)[0] ?? '').replace(/\.(exe|cmd|bat)$/i, '');
}

function wordsOf(argv: string[]): string[] {
  return unwrapped(argv)
    .slice(1)
    .flatMap((word) => word.replace(/^(-I|--?[\w.-]+=)/, '').split(path.delimiter))
    .filter((word) => word !== '' && word.length < 1024 && !word.includes('\0'));
}

function unwrapped(argv: string[]): string[] {
  const at = argv.findIndex((word) => /^(-c|\/c)$/i.test(word));
  if (at < 0 || !/(^|[\\/])(sh|bash|cmd)(\.exe)?$/i.test(argv[0] ?? '')) return argv;
  const line = argv
    .slice(at + 1)
    .join(' ')
    .replace(/^cd .+? && /, '');
  if (/[;&|]/.test(line)) return ['sh', ...line.split(/[\s'"]+/)];
  return (line.match(/'[^']*'|"[^"]*"|\S+/g) ?? []).map((word) => word.replace(/^['"]|['"]$/g, ''));
}
