import { readClass } from '../classfile/class-file';
import { methodCodeOf } from '../classfile/method-code';
import type { ClassCode, World } from '../invalidate/world';
import type { ClassApi, Origin } from '../model/api';
import { classNameOf, simpleNameOf } from '../model/class-names';
import { obtain } from '../model/collections';
import type { Product, Source } from '../model/source';
import type { Classpath } from './classpath';
import type { ModuleFiles } from './workspace';

/** A product's record is replaced when its file is, so what was read from the file can be kept for as long. */
const codes = new WeakMap<Product, ClassCode>();

/** A module, with its classpath, as the rules on compile-time code see it. */
export class ProjectWorld implements World {
  readonly libraries: string;
  private readonly modules: ModuleFiles[];
  private bySimpleName?: Map<string, ClassApi[]>;

  constructor(
    own: ModuleFiles,
    private readonly classpath: Classpath,
  ) {
    this.modules = [own, ...classpath.entries.flatMap(({ files }) => files ?? [])];
    this.libraries = classpath.librariesDigest;
  }

  classNamed(className: string): ClassApi | undefined {
    return this.projectClassNamed(className) ?? this.classpath.lookUp(className)?.api;
  }

  projectClassNamed(className: string): ClassApi | undefined {
    return this.definerOf(className)?.source.classes.find(({ name }) => name === className);
  }

  projectClassesKnownAs(name: string): ClassApi[] {
    if (name.includes('.')) return [this.projectClassNamed(classNameOf(name)) ?? []].flat();
    return (this.bySimpleName ??= this.indexBySimpleName()).get(name) ?? [];
  }

  binariesOf(className: string): string[] {
    const classFiles = this.definerOf(className)?.source.products.filter(({ path }) => path.endsWith('.class')) ?? [];
    return classFiles
      .map(({ path }) => path.slice(0, -'.class'.length))
      .filter((name) => classNameOf(name) === className);
  }

  codeOf(binaryName: string): ClassCode | undefined {
    const file = `${binaryName}.class`;
    for (const { state, output } of this.modules) {
      const [source] = state.graph.producersOf(file);
      const product = source?.products.find(({ path }) => path === file);
      if (!product) continue;
      const bytes = codes.has(product) ? undefined : output.read(file);
      // A product that is gone is about to be compiled again.
      return bytes ? obtain(codes, product, () => readCode(bytes, file)) : codes.get(product);
    }
    return undefined;
  }

  linkedBy(className: string): ReadonlySet<string> {
    const source = this.definerOf(className)?.source;
    const owners = source?.links.map((link) => link.slice(0, link.lastIndexOf('#'))) ?? [];
    return new Set([...owners, ...(source?.classes.map(({ name }) => name) ?? [])]);
  }

  originOf(className: string): Origin | undefined {
    const found = this.definerOf(className);
    return found?.module.state.graph.originOf(found.source);
  }

  private indexBySimpleName(): Map<string, ClassApi[]> {
    const index = new Map<string, ClassApi[]>();
    for (const api of this.modules
      .flatMap(({ state }) => [...state.graph.sources.values()])
      .flatMap(({ classes }) => classes)) {
      const names = api.placement === 'package-members' ? api.names.map(({ name }) => name) : [simpleNameOf(api.name)];
      for (const name of new Set(names)) obtain(index, name, () => []).push(api);
    }
    return index;
  }

  private definerOf(className: string): { module: ModuleFiles; source: Source } | undefined {
    for (const module of this.modules) {
      const [source] = module.state.graph.definersOf(className);
      if (source) return { module, source };
    }
    return undefined;
  }
}

function readCode(bytes: Uint8Array, file: string): ClassCode {
  const read = readClass(bytes, file);
  return { parents: [read.superName ?? [], read.interfaces].flat(), methods: methodCodeOf(read) };
}
