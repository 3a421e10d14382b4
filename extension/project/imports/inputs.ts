// What an import rests on. It holds while each input is in the state that it was in then.
import fs from 'node:fs';
import path from 'node:path';
import { shortDigest } from '../../classfile/digest';
import { findJdk } from '../../compilers/jdk';
import type { Language } from '../../model/api';
import type { Environment, FileSet } from '../../model/project';
import { matcherOf } from '../../store/file-set';
import { hasReliableTimes, Stamps, statOf, statusOf } from '../../store/stamps';
import { entriesOf, holdsFile, SOURCE_FILE } from '../folders';
import { codeOf, headerOf } from './descriptor-text';
import { headOf } from './git-head';

export type Input =
  /** Its content, or that it is a folder, or absent. */
  | { kind: 'file'; path: string }
  | { kind: 'presence'; path: string }
  /** The names in a folder. Unless `withSources`, Scala and Java sources and folders of nothing else don't count. */
  | { kind: 'listing'; path: string; withSources?: true }
  /** The names and contents of the files under a folder that match, with the same rule for sources. */
  | ({ kind: 'tree'; path: string; withSources?: true } & Omit<FileSet, 'folder'>)
  /** Whether a folder holds any source, or any in one language: Maven makes no call without one. */
  | { kind: 'any-source'; path: string; language?: Language }
  /** Each `package-info.java` under a folder that has no annotation. Maven writes a class for it, as javac doesn't. */
  | { kind: 'bare-packages'; path: string }
  /** The name and the `requires` of a `module-info.java`, from which a tool works out the module path. */
  | { kind: 'requires'; path: string }
  /** The branch and the commit of the checkout around a folder. */
  | { kind: 'commit'; path: string }
  | { kind: 'variable'; name: string }
  /** The `-D` options in a variable that holds a JVM's options. The others, such as its heap's size, change no answer. */
  | { kind: 'properties'; name: string }
  | { kind: 'jdk' };

const SOURCES_OF: Record<Language, RegExp> = { java: /\.java$/, scala: /\.scala$/ };
const NOT_SOURCE = /(?<!\.scala|\.java)$/;
/** What version control, editors and Spelter keep among a project's files. */
const NEVER_INPUT = /^(\.(git|hg|svn|spelter|idea|vscode|bsp|bloop|metals|gradle|DS_Store)|\.#.*|.*(~|\.sw[a-p]))$/;
const PROPERTY = /(?<!\S)(?=["']?-D)(?:"[^"]*"|'[^']*'|\S)+/g;
/** Where this machine keeps things, and how it reaches the network. An import stays good where those differ. */
const OF_THE_MACHINE =
  /^["']?-D(maven\.repo\.local|user\.home|java\.io\.tmpdir|(https?|ftp)\.(proxy|nonProxy)|socksProxy|javax\.net\.ssl\.)/;
const stamps = new Stamps();
/** Every build walks the same folders. A folder's status changes whenever a name in it does. */
const listings = new Map<string, { status: string; entries: Entry[] }>();

interface Entry {
  entry: fs.Dirent;
  file: string;
}

/** Reads the states of inputs. Each is read once, so use one of these for one moment. */
export class InputStates {
  private readonly known = new Map<string, string>();

  /** What lies in `buildFolders` is the tool's result, so it is part of no listing and no tree. */
  constructor(
    private readonly env: Environment,
    private readonly buildFolders: ReadonlySet<string>,
  ) {}

  of(input: Input): string {
    const key = keyOf(input);
    let state = this.known.get(key);
    if (state === undefined) this.known.set(key, (state = this.read(input)));
    return state;
  }

  /** The files whose contents count. */
  filesOf(input: Input): string[] {
    if (input.kind === 'file' || input.kind === 'requires') return [input.path];
    if (input.kind !== 'tree') return [];
    const matches = matcherOf({ ...input, folder: input.path });
    const files = this.filesUnder(input.path, depthOf(input.includes), new Set());
    return files.filter((file) => (input.withSources ?? !SOURCE_FILE.test(file)) && matches(file));
  }

  private read(input: Input): string {
    switch (input.kind) {
      case 'file':
        return contentOf(input.path);
      case 'presence':
        return String(statOf(input.path)?.isDirectory());
      case 'listing':
        return shortDigest(this.namesIn(input.path, input.withSources).join('/'));
      case 'tree': {
        const files = this.filesOf(input).map((file) => `${path.relative(input.path, file)}\0${contentOf(file)}`);
        return shortDigest(files.join('\0'));
      }
      case 'any-source':
        return String(holdsFile(input.path, input.language ? SOURCES_OF[input.language] : SOURCE_FILE));
      case 'bare-packages': {
        const isBare = (file: string) => file.endsWith(`${path.sep}package-info.java`) && !codeOf(file).includes('@');
        const files = this.filesUnder(input.path, Infinity, new Set()).filter(isBare);
        return shortDigest(files.map((file) => path.relative(input.path, file)).join('\0'));
      }
      case 'requires':
        return shortDigest(headerOf(input.path).join(''));
      case 'commit':
        return shortDigest(headOf(input.path));
      case 'variable':
        return shortDigest(JSON.stringify([this.env[input.name]]));
      case 'properties':
        return shortDigest(
          JSON.stringify(this.env[input.name]?.match(PROPERTY)?.filter((option) => !OF_THE_MACHINE.test(option)) ?? []),
        );
      case 'jdk':
        return jdkOf(this.env);
    }
  }

  private namesIn(folder: string, withSources = false): string[] {
    return this.entriesOf(folder)
      .filter(({ file }) => withSources || holdsFile(file, NOT_SOURCE))
      .map(({ entry }) => entry.name);
  }

  /** `real` is the real path of `location`, if that is known. */
  private filesUnder(location: string, depth: number, visited: Set<string>, real?: string): string[] {
    const stats = statOf(location);
    if (!stats?.isDirectory()) return stats ? [location] : [];
    const resolved = real ?? fs.realpathSync.native(location);
    if (depth === 0 || visited.has(resolved)) return [];
    visited.add(resolved);
    return this.entriesOf(location, stats).flatMap(({ entry, file }) =>
      entry.isFile()
        ? file
        : this.filesUnder(file, depth - 1, visited, entry.isDirectory() ? path.join(resolved, entry.name) : undefined),
    );
  }

  private entriesOf(folder: string, stats = statOf(folder)): Entry[] {
    return stats ? listingOf(folder, stats).filter(({ file }) => !this.buildFolders.has(file)) : [];
  }
}

export function propertiesIn(...variables: string[]): Input[] {
  return variables.map((name) => ({ kind: 'properties', name }));
}

export function keyOf(input: Input): string {
  return JSON.stringify(input);
}

function listingOf(folder: string, stats: fs.Stats): Entry[] {
  const [known, status, isReliable] = [listings.get(folder), statusOf(stats), hasReliableTimes(stats)];
  if (known?.status === status) return known.entries;
  const entries = entriesOf(folder)
    .filter(({ name }) => !NEVER_INPUT.test(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((entry) => ({ entry, file: path.join(folder, entry.name) }));
  if (isReliable) listings.set(folder, { status, entries });
  return entries;
}

function contentOf(file: string): string {
  try {
    return stamps.hashOf(file) ?? (statOf(file) ? 'folder' : 'absent');
  } catch {
    return 'unreadable';
  }
}

/** `LICENSE` picked from the project's root must not cost a walk of the whole project. */
function depthOf(includes: string[] = []): number {
  const depths = includes.map((pattern) => (/\*\*|[\\/]$/.test(pattern) ? Infinity : pattern.split(/[\\/]/).length));
  return depths.length > 0 ? Math.max(...depths) : Infinity;
}

/** Profiles and toolchains go by it. */
function jdkOf(env: Environment): string {
  try {
    return String(findJdk(env).major);
  } catch {
    return 'unknown';
  }
}
