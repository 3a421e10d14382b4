import type fs from 'node:fs';
import path from 'node:path';
import { MANIFEST } from '../archive/entry-names';
import { Jar } from '../archive/jar';
import { classPathIn } from '../archive/manifest';
import { shortDigest } from '../classfile/digest';
import { ClassFormatError } from '../classfile/format-error';
import { libraryApi, scalaNamesOf, type ReadEntry } from '../classfile/library-api';
import type { ClassApi } from '../model/api';
import { classNameOf } from '../model/class-names';
import { groupBy, getOrCreate } from '../model/collections';
import { readIfPresent } from '../store/sealed-file';
import { hasReliableTimes, Stamps, statOf, statusOf } from '../store/stamps';
import { filesUnder } from '../store/walk';

const VERSIONED = /^META-INF\/versions\/(\d+)\/(.*)$/;
const TOP_LEVEL = /(^|\/)(\$?[^/$]+|(\$[a-z]+)+|[^/]*\$package)\$?\.class$/;
const KEPT = 2000;

/** A jar or a folder of classes that the project doesn't build, as it is at one moment. */
export class Library {
  /** Of its entries' names and content, and so the same for a jar that was only zipped again. */
  readonly digest: string;
  readonly read: ReadEntry;
  private readonly apis = new Map<string, ClassApi | null>();
  private classesDigest?: string;
  private chained?: string[];
  private folders?: Set<string>;
  private names?: Set<string>;
  private index?: Map<string, string[]>;

  constructor(
    readonly path: string,
    private readonly hashes: ReadonlyMap<string, string>,
    read: (entry: string) => Uint8Array | undefined,
    /** That of its file just before it was read. Empty for a folder, and for what is missing. */
    private readonly status = '',
  ) {
    this.digest = this.digestOf(/./);
    this.read = (entry) => (hashes.has(entry) ? read(entry) : undefined);
  }

  /** False once its jar has been replaced, has gone or has come. */
  isAsRead(): boolean {
    const stats = statOf(this.path);
    return (stats?.isFile() ? statusOf(stats) : '') === this.status;
  }

  defines(className: string): boolean {
    return this.classFiles().has(className);
  }

  hashOf(entry: string): string | undefined {
    return this.hashes.get(entry);
  }

  sharesPackageWith(other: Library): boolean {
    return [...this.packages()].some((name) => name !== '' && other.packages().has(name));
  }

  apiOf(className: string): ClassApi | undefined {
    const entries = this.classFiles().get(className);
    const surroundings = () => (this.classesDigest ??= this.digestOf(/\.(class|tasty)$/));
    const read = () => this.naming(() => (entries && libraryApi(entries, this.read, surroundings)) ?? null);
    return entries && (getOrCreate(this.apis, className, read) ?? undefined);
  }

  /** Classes that a package holds directly, and holders of package members. */
  topLevelClasses(): string[] {
    // A class with a `$` in its name is nested only if there is a class around it.
    const standsAlone = (entry: string) =>
      !this.hashes.has(entry.replace(/\$[^/]*$/, '.class')) && !/\$\d|\$\$|\$\.class$/.test(entry);
    const isTopLevel = (entry: string) => TOP_LEVEL.test(entry) || standsAlone(entry);
    return [...this.classFiles()].filter(([, entries]) => entries.some(isTopLevel)).map(([className]) => className);
  }

  /**
   * The names by which another library's signatures can refer to this one: `cats.Show` for a class, and `cats` for a
   * member of `package object cats`.
   */
  waysIn(): string[] {
    const holders = [...this.hashes.keys()].filter((entry) => /(^|[/$])package\.class$/.test(entry));
    const packageOf = (entry: string) => entry.split('/').slice(0, -1).join('.');
    return [...this.topLevelClasses(), ...holders.map(packageOf)];
  }

  /** The jars and folders that the `Class-Path` of a jar's manifest names, whether or not they exist. */
  chainedPaths(): string[] {
    const listed = () =>
      this.path.endsWith('.jar') ? classPathIn(Buffer.from(this.read(MANIFEST) ?? []).toString()) : [];
    return (this.chained ??= listed().map((entry) => path.resolve(path.dirname(this.path), entry)));
  }

  /** The simple names in all its Scala signatures. */
  scalaNames(): ReadonlySet<string> {
    const holders = () =>
      [...this.hashes.keys()].filter((entry) => TOP_LEVEL.test(entry) && !entry.endsWith('$.class'));
    const spelled = () => new Set(holders().flatMap((entry) => this.naming(() => scalaNamesOf(entry, this.read))));
    return (this.names ??= new Set([...spelled()].flatMap((name) => classNameOf(name).split('.'))));
  }

  private packages(): Set<string> {
    const classes = () => [...this.hashes.keys()].filter((entry) => entry.endsWith('.class') && !VERSIONED.test(entry));
    return (this.folders ??= new Set(classes().map((entry) => entry.slice(0, Math.max(0, entry.lastIndexOf('/'))))));
  }

  /** A damaged class file knows only its own name. */
  private naming<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof ClassFormatError)) throw error;
      throw new ClassFormatError(`${error.file} in ${this.path}`, error.offset, error.problem);
    }
  }

  private digestOf(names: RegExp): string {
    const lines = [...this.hashes].flatMap(([entry, hash]) => (names.test(entry) ? `${entry} ${hash}` : []));
    return shortDigest(lines.sort().join('\n'));
  }

  /** Which entry of a multi-release jar a compiler takes depends on its release, so a class stands for them all. */
  private classFiles(): Map<string, string[]> {
    return (this.index ??= groupBy(
      [...this.hashes.keys()].filter((entry) => entry.endsWith('.class')).sort(),
      (entry) => classNameOf((VERSIONED.exec(entry)?.[2] ?? entry).slice(0, -'.class'.length)),
    ));
  }
}

/** The libraries of all projects, each read again only when its file has changed. */
export class Libraries {
  private readonly known = new Map<string, { status: string; look: string; library: Library }>();
  private readonly stamps = new Stamps();

  /**
   * `onDisguisedChange` hears of a jar with new content behind the same modification time, which fools a warm compiler.
   */
  constructor(private readonly onDisguisedChange: () => void) {}

  /** What doesn't exist is empty, as it is to the compilers. */
  at(file: string): Library {
    const stats = statOf(file);
    const known = this.known.get(file);
    if (stats?.isFile() && known?.status === statusOf(stats)) return known.library;
    const status = stats && hasReliableTimes(stats) ? statusOf(stats) : '';
    const fresh = stats?.isFile() ? readJar(file, statusOf(stats)) : this.readFolder(file);
    const library =
      known?.library.digest === fresh.digest && !stats?.isFile() && known.library.isAsRead() ? known.library : fresh;
    const look = stats?.isFile() ? lookOf(stats) : '';
    if (look !== '' && known?.look === look && known.library.digest !== library.digest) this.onDisguisedChange();
    if (this.known.size >= KEPT) this.known.clear();
    this.known.set(file, { status, look, library });
    return library;
  }

  private readFolder(folder: string): Library {
    const entryOf = (file: string) => path.relative(folder, file).replaceAll(path.sep, '/');
    const hashes = new Map(filesUnder(folder).map((file) => [entryOf(file), this.stamps.hashOf(file) ?? '']));
    return new Library(folder, hashes, (entry) => readIfPresent(path.join(folder, entry)));
  }
}

function readJar(file: string, status: string): Library {
  let jar: Jar;
  try {
    jar = Jar.openSync(file);
  } catch (error) {
    // A tool may put any file on a classpath, such as a POM or a native library. The compilers pass over it.
    if (/\.(jar|zip)$/i.test(file)) throw error;
    return new Library(file, new Map(), () => undefined, status);
  }
  const hashes = new Map([...jar.entries].map(([name, { crc, size }]) => [name, `${crc} ${size}`]));
  return new Library(file, hashes, (entry) => jar.read(entry), status);
}

/** What the JVM's own caches of jars go by. */
function lookOf({ mtimeMs }: fs.Stats): string {
  return String(Math.floor(mtimeMs));
}
