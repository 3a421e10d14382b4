import { readClass } from '../classfile/class-file';
import { methodCodeOf } from '../classfile/method-code';
import type { ClassCode, ClassIndex } from '../invalidate/class-index';
import { getOrCreate } from '../model/collections';
import type { Product } from '../model/source';
import type { Classpath } from './classpath';
import type { ModuleFiles } from './workspace';

/** A `Product` is replaced whenever its file is, so it can be the key of what was read from that file. */
const codes = new WeakMap<Product, ClassCode>();

/** The classes of a module, and of its classpath. It lasts until a wave changes the module. */
export class ProjectClasses implements ClassIndex {
  readonly modules: ModuleFiles[];
  private readonly definitions = new Map<string, ReturnType<ClassIndex['definitionOf']> | null>();
  private readonly libraries = new Map<string, string | null>();

  constructor(
    own: ModuleFiles,
    private readonly classpath: Classpath,
  ) {
    this.modules = [own, ...classpath.entries.flatMap(({ files }) => files ?? [])];
  }

  definitionOf(className: string): ReturnType<ClassIndex['definitionOf']> {
    const find = () => {
      for (const { graph } of this.modules.map(({ state }) => state)) {
        const [source] = graph.definersOf(className);
        const api = source?.classes.find(({ name }) => name === className);
        if (source && api) return { api, source, origin: graph.originOf(source) };
      }
      return null;
    };
    return getOrCreate(this.definitions, className, find) ?? undefined;
  }

  codeOf(binaryName: string): ClassCode | undefined {
    const file = `${binaryName}.class`;
    for (const { state, output } of this.modules) {
      const [source] = state.graph.producersOf(file);
      const product = source?.products.find(({ path }) => path === file);
      if (!product) continue;
      const bytes = codes.has(product) ? undefined : output.read(file);
      // A product that is gone is about to be compiled again.
      return bytes ? getOrCreate(codes, product, () => readCode(bytes, file)) : codes.get(product);
    }
    return undefined;
  }

  libraryOf(className: string): string | undefined {
    const find = () => this.classpath.entries.find(({ library }) => library?.defines(className))?.id ?? null;
    return getOrCreate(this.libraries, className, find) ?? undefined;
  }

  libraryAt(file: string): string | undefined {
    return this.classpath.entries.find((entry) => entry.library && entry.path === file)?.id;
  }
}

function readCode(bytes: Uint8Array, file: string): ClassCode {
  const read = readClass(bytes, file);
  return { parents: [read.superName ?? [], read.interfaces].flat(), methods: methodCodeOf(read) };
}
