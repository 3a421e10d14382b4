import path from 'node:path';
import picomatch from 'picomatch/posix';
import { getOrCreate } from '../model/collections';
import type { FileSet, Module } from '../model/project';
import { isWithin } from './walk';

const ANT = { dot: true, nobrace: true, nobracket: true, noextglob: true, nonegate: true };
/** Every build asks for the same few lists, once for each module. */
const compiled = new Map<string, (relative: string) => boolean>();

/** Tells whether a file, given by its absolute path, is in the set. A set whose folder is a file holds just that. */
export function matcherOf({ folder, includes = [], excludes = [] }: FileSet): (file: string) => boolean {
  const isIncluded = includes.length > 0 ? anyOf(includes) : () => true;
  const isExcluded = excludes.length > 0 ? anyOf(excludes) : () => false;
  return (file) => {
    if (!isWithin(file, folder)) return false;
    const relative = path.relative(folder, file).replaceAll(path.sep, '/');
    return relative === '' || (isIncluded(relative) && !isExcluded(relative));
  };
}

/** Tells whether a file under one of the module's `sources` counts as a source of it. */
export function selectorOf({ selection }: Pick<Module, 'selection'>): (file: string) => boolean {
  if (!selection) return () => true;
  const [sets, except] = [selection.sets.map(matcherOf), selection.except.map(matcherOf)];
  return (file) => sets.some((holds) => holds(file)) && !except.some((holds) => holds(file));
}

/** The files and folders under which all of a set lies. `LICENSE`, picked from a project's root, is just that file. */
export function basesOf({ folder, includes = [] }: FileSet): string[] {
  const baseOf = (pattern: string) => path.join(folder, pattern.replaceAll('\\', '/').replace(/[^/]*[*?].*/, ''));
  return includes.length > 0 ? includes.map((pattern) => path.resolve(baseOf(pattern.trim()))) : [folder];
}

function anyOf(patterns: string[]): (relative: string) => boolean {
  return getOrCreate(compiled, patterns.join('\0'), () => picomatch(patterns.map(globOf), ANT));
}

/** In Ant only `*` and `?` are special, either slash separates, and a slash at the end stands for all beneath. */
function globOf(pattern: string): string {
  const glob = pattern
    .trim()
    .replaceAll('\\', '/')
    .replace(/^\.?\//, '')
    .replace(/\/$/, '/**');
  return glob.replace(/[()[\]{}!+@|^$]/g, '\\$&') || '\0';
}
