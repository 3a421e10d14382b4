import fs from 'node:fs';
import path from 'node:path';
import { MANIFEST } from '../archive/entry-names';
import { RuntimeImage } from '../archive/runtime-image';
import { type ClassFile, readClass } from '../classfile/class-file';
import { findJdk, type Jdk } from '../compilers/jdk';
import { type ClassLink, type MemberId, type EntryLocation, sameMember, type Target } from '../model/bytecode';
import { groupBy, getOrCreate } from '../model/collections';
import { SpelterError } from '../model/errors';
import type { Environment } from '../model/project';
import { type Container, folderContainer, jarContainer, JDK_PREFIX, moduleContainer } from './containers';

const FIRST_RELEASE = 9;

/** The containers that have been opened, and the JDK. It remembers what it finds, so it serves one question. */
export class Shelf {
  private readonly containers = new Map<string, Container>();
  private foundJdk?: Jdk;
  private image?: RuntimeImage;

  constructor(private readonly env: Environment) {}

  get jdk(): Jdk {
    return (this.foundJdk ??= findJdk(this.env));
  }

  container(location: string): Container {
    return getOrCreate(this.containers, location, () => this.open(location));
  }

  classAt({ container, entry }: EntryLocation): ClassFile {
    const holder = this.container(container);
    return readClass(holder.read(entry), holder.describe(entry));
  }

  /** A class can be looked into only until `use` returns. */
  async eachClass(places: EntryLocation[], use: (c: ClassFile, place: EntryLocation) => void): Promise<void> {
    for (const [container, within] of groupBy(places, (place) => place.container)) {
      const holder = this.container(container);
      await holder.readEach(
        within.map(({ entry }) => entry),
        (bytes, entry) => use(readClass(bytes, holder.describe(entry)), { container, entry }),
      );
    }
  }

  /** A class file counts as part of the folder in which its package starts, so that its neighbours can be found. */
  placeOfFile(file: string): EntryLocation {
    const own = { container: path.dirname(file), entry: path.basename(file) };
    const entry = `${readClass(fs.readFileSync(file), file).name}.class`;
    const tail = path.sep + entry.replaceAll('/', path.sep);
    return file.endsWith(tail) ? { container: file.slice(0, -tail.length) || path.sep, entry } : own;
  }

  /** Looks along a class path, and then in the JDK. What can't be opened holds nothing. */
  find(className: string, classpath: string[]): EntryLocation | undefined {
    const name = `${className}.class`;
    for (const container of classpath) {
      const entry = orNothing(() => this.entryIn(this.container(container), name));
      if (entry !== undefined) return { container, entry };
    }
    const module = orNothing(() => this.runtimeImage().moduleOf(name));
    return module === undefined ? undefined : { container: JDK_PREFIX + module, entry: name };
  }

  /** Finds a member as the JVM does: in the class, then in its superclasses, then in their interfaces. */
  resolve({ name, member }: ClassLink, classpath: string[]): Target | undefined {
    const start = this.find(name, classpath);
    if (!start || !member) return start && { place: start };
    const seen = new Set<string>();
    const queue = [name];
    for (let next = queue.shift(); next !== undefined; next = queue.shift()) {
      const place = seen.has(next) ? undefined : this.find(next, classpath);
      seen.add(next);
      if (!place) continue;
      const c = this.classAt(place);
      const found = declared(c, member);
      if (found) return { place, member: { name: found.name, descriptor: found.descriptor } };
      if (c.superName !== undefined) queue.unshift(c.superName);
      queue.push(...c.interfaces);
    }
    return { place: start };
  }

  private open(location: string): Container {
    if (location.startsWith(JDK_PREFIX)) return moduleContainer(this.runtimeImage(), location.slice(JDK_PREFIX.length));
    const isFolder = fs.statSync(location, { throwIfNoEntry: false })?.isDirectory();
    return isFolder ? folderContainer(location) : jarContainer(location);
  }

  private runtimeImage(): RuntimeImage {
    return (this.image ??= new RuntimeImage(this.jdk.home));
  }

  /** In a multi-release jar, the version that this JDK would load. */
  private entryIn(container: Container, name: string): string | undefined {
    const manifest = container.kind === 'jar' && container.has(MANIFEST) ? container.read(MANIFEST) : [];
    if (/^Multi-Release: *true\s*$/im.test(Buffer.from(manifest).toString())) {
      for (let release = orNothing(() => this.jdk.major) ?? 0; release >= FIRST_RELEASE; release--) {
        if (container.has(`META-INF/versions/${release}/${name}`)) return `META-INF/versions/${release}/${name}`;
      }
    }
    return container.has(name) ? name : undefined;
  }
}

/** For what is nice to have: a problem that the user could put right counts as no result. */
export function orNothing<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof SpelterError) return undefined;
    throw error;
  }
}

function declared(c: ClassFile, member: MemberId): MemberId | undefined {
  // A call to one of these states the types of its arguments, not those of the declaration.
  const isPolymorphic = /^java\/lang\/invoke\/(Method|Var)Handle$/.test(c.name);
  const members = [...c.fields, ...c.methods];
  return (
    members.find((each) => sameMember(each, member)) ??
    members.find(({ name }) => isPolymorphic && name === member.name)
  );
}
