import { closure, groupBy } from '../model/collections';
import { signaturesOf } from './abi-class';
import { type ClassFile, readClass } from './class-file';
import { ACC } from './flags';
import { referencesOf } from './references';
import { hasInlineMethod } from './scala-signature';
import { placeOf } from './summary';
import { outlineOf } from './tasty/outline';

export interface AbiInput {
  /** For messages. */
  path: string;
  names: string[];
  read(name: string): Uint8Array;
}

export interface Abi {
  entries: Map<string, Uint8Array>;
  /** How many classes were cut down to signatures, kept with their code, and left out. */
  classes: { stripped: number; whole: number; dropped: number };
  /** The TASTy files that keep their bodies, since they are of a later Scala or hold something unforeseen. */
  wholeTasty: string[];
}

const MANIFEST = 'META-INF/MANIFEST.MF';
/** The lines of a manifest that a compiler reads, with their continuations. */
const COMPILER_HEADERS = /^(Multi-Release|Automatic-Module-Name|Class-Path):.*(\r?\n .*)*/gim;
const PLUGIN_LISTS = [
  'META-INF/services/javax.annotation.processing.Processor',
  'META-INF/services/com.sun.source.util.Plugin',
];
const MACRO_API = /^scala\/(reflect\/macros|quoted)\//;
const SIGNING = /^META-INF\/[^/]+\.(SF|RSA|DSA|EC)$/i;
/** Common supertypes that are known to pass no field on. Any other that is not in the jar might. */
const FIELDLESS =
  /^(java\/(lang\/(Object|Enum|Record|Comparable|Cloneable|AutoCloseable|Iterable|Runnable)|io\/(Serializable|Closeable))|scala\/Product)$/;

/** The entries of a jar that a compiler needs: signatures, and the code that is run or copied at compile time. */
export function abiOf(input: AbiInput): Abi {
  const classes = new Map<string, ClassFile>();
  for (const name of input.names) {
    if (name.endsWith('.class')) classes.set(name, readClass(input.read(name), `${name} in ${input.path}`));
  }
  const library = new Library([...classes.values()]);
  const runs = library.reachableFrom(compileTimeRoots(input, library), () => true);
  // A body that is inlined may make an instance of a local class.
  const copied = library.reachableFrom(library.all.filter(hasInlineMethod), (c) => !isNameable(c));
  const permitted = new Set(
    library.all
      .filter(isNameable)
      .flatMap((c) => c.attribute('PermittedSubclasses')?.map((index) => c.pool.text(index)) ?? []),
  );

  const abi: Abi = { entries: new Map(), classes: { stripped: 0, whole: 0, dropped: 0 }, wholeTasty: [] };
  const { outlines, uuids } = outlinesIn(input);
  for (const name of input.names) {
    const c = classes.get(name);
    if (outlines.has(name)) {
      abi.entries.set(name, outlines.get(name) ?? input.read(name));
      if (!outlines.get(name)) abi.wholeTasty.push(name);
    } else if (!c) {
      const content = resource(input, name, runs.size > 0);
      if (content) abi.entries.set(name, content);
    } else if (runs.has(c) || copied.has(c)) {
      abi.entries.set(name, withNewUuid(c, uuids).bytes);
      abi.classes.whole++;
    } else if (isNameable(c) || permitted.has(c.name)) {
      const signatures = signaturesOf(withNewUuid(c, uuids), (field) => library.inheritsField(c, field));
      abi.entries.set(name, signatures);
      abi.classes.stripped++;
    } else {
      abi.classes.dropped++;
    }
  }
  return abi;
}

/** Each TASTy file's outline if it has one, and the outline's identifier by the file's own, in hexadecimal. */
function outlinesIn(input: AbiInput): { outlines: Map<string, Buffer | undefined>; uuids: Map<string, Buffer> } {
  const outlines = new Map<string, Buffer | undefined>();
  const uuids = new Map<string, Buffer>();
  for (const name of input.names.filter((each) => each.endsWith('.tasty'))) {
    const outline = outlineOf(input.read(name), name);
    outlines.set(name, outline?.bytes);
    if (outline) uuids.set(outline.uuid.before.toString('hex'), outline.uuid.after);
  }
  return { outlines, uuids };
}

function withNewUuid(c: ClassFile, uuids: Map<string, Buffer>): ClassFile {
  const marker = c.attributes.find(({ name }) => name === 'TASTY');
  const uuid = marker && uuids.get(c.bytes.toString('hex', marker.start, marker.end));
  if (!uuid) return c;
  return readClass(Buffer.concat([c.bytes.subarray(0, marker.start), uuid, c.bytes.subarray(marker.end)]), c.file);
}

function isNameable(c: ClassFile): boolean {
  return placeOf(c).nesting !== 'local';
}

/** Macro implementations, annotation processors and plugins of javac. */
function compileTimeRoots(input: AbiInput, library: Library): ClassFile[] {
  const plugins = PLUGIN_LISTS.filter((list) => input.names.includes(list))
    .flatMap((list) => textOf(input, list).replace(/#.*/g, '').split(/\s+/))
    .flatMap((name) => library.named(name.replaceAll('.', '/')));
  const usesMacroApi = (c: ClassFile) =>
    referencesOf(c).classes.some((name) => MACRO_API.test(name)) ||
    c.methods.some(({ descriptor }) => /Lscala\/(reflect\/macros|quoted)\//.test(descriptor));
  return [...plugins, ...library.all.filter(usesMacroApi)];
}

function resource(input: AbiInput, name: string, runsCode: boolean): Uint8Array | undefined {
  if (name === MANIFEST) {
    const headers = textOf(input, name).match(COMPILER_HEADERS);
    return headers ? Buffer.from(['Manifest-Version: 1.0', ...headers, '', ''].join('\r\n')) : undefined;
  }
  // Code that runs in the compiler may read any resource.
  return runsCode && !SIGNING.test(name) ? input.read(name) : undefined;
}

function textOf(input: AbiInput, name: string): string {
  return Buffer.from(input.read(name)).toString();
}

class Library {
  /** A multi-release jar has several classes of one name. */
  private readonly byName: Map<string, ClassFile[]>;

  constructor(readonly all: ClassFile[]) {
    this.byName = groupBy(all, (c) => c.name);
  }

  named(name: string): ClassFile[] {
    return this.byName.get(name) ?? [];
  }

  reachableFrom(roots: ClassFile[], follow: (c: ClassFile) => boolean): Set<ClassFile> {
    return closure(roots, (c) => referencesOf(c).classes.flatMap((name) => this.named(name).filter(follow)));
  }

  inheritsField(c: ClassFile, field: string): boolean {
    const supertypes = new Set(parentsOf(c));
    for (const name of supertypes) {
      const versions = this.named(name);
      if (versions.length === 0 && !FIELDLESS.test(name)) return true;
      for (const parent of versions) {
        if (parent.fields.some((each) => each.name === field && !(each.flags & ACC.PRIVATE))) return true;
        for (const next of parentsOf(parent)) supertypes.add(next);
      }
    }
    return false;
  }
}

function parentsOf(c: ClassFile): string[] {
  return c.superName === undefined ? c.interfaces : [c.superName, ...c.interfaces];
}
