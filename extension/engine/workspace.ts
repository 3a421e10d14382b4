import { isDeepStrictEqual } from 'node:util';
import { closure, getOrCreate } from '../model/collections';
import type { Module, Project } from '../model/project';
import { FolderOutput } from '../store/folder-output';
import { JarOutput } from '../store/jar-output';
import { displayPath, moduleLayout, storedPath, type ModuleLayout } from '../store/layout';
import { type Ledger, Ledgers } from '../store/ledger';
import type { Known, Output } from '../store/output';
import { Stamps } from '../store/stamps';
import { isWithin } from '../store/walk';
import { ModuleState } from './module-state';
import { SourceScan } from './source-scan';

/** What stays in memory of a module from one build to the next. */
export interface ModuleFiles {
  layout: ModuleLayout;
  state: ModuleState;
  output: Output;
  scan: SourceScan;
  /** Whether the state was read from disk since the output was last checked against it. */
  reloaded: boolean;
}

export interface LocatedOutput {
  module: Module;
  ledger: Ledger;
}

interface Located {
  output: Output;
  ledger: Ledger;
}

const modulesByName = new WeakMap<Module[], Map<string, Module>>();
const upstreams = new WeakMap<Module[], WeakMap<Module, Module[]>>();

/** A project's state in memory. The disk has the last word: another process may have built since. */
export class Workspace {
  readonly stamps = new Stamps();
  readonly ledgers: Ledgers;
  private readonly modules = new Map<string, ModuleFiles>();
  private readonly scans = new Map<string, SourceScan>();
  private readonly located = new Map<string, Located>();
  private readonly layouts = new Map<string, ModuleLayout>();
  private readonly outputs = new WeakMap<Module[], Set<string>>();
  private readonly shown = new Map<string, string>();
  private described: Module[] = [];
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly root: string,
    readonly stateFolder: string,
  ) {
    this.ledgers = new Ledgers(root, stateFolder);
  }

  /** Runs after all that was queued before it. */
  enqueue<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** The project with the very modules of the last call, if they are equal. What is derived from them goes by identity. */
  interned(project: Project): Project {
    if (!isDeepStrictEqual(project.modules, this.described)) this.described = project.modules;
    return { ...project, modules: this.described };
  }

  filesOf(module: Module): ModuleFiles {
    const layout = this.layoutOf(module);
    const known = this.modules.get(module.name);
    const located = this.located.get(module.name);
    const { output } = located?.output.path === this.outputOf(module) ? located : this.locate(module);
    const state = known?.state.tables.current ? known.state : new ModuleState(module.name, layout);
    const reloaded = known?.reloaded !== false || state !== known.state;
    const files = { layout, state, output, scan: this.scanOf(module), reloaded };
    this.modules.set(module.name, files);
    return files;
  }

  markChecked(module: Module): void {
    const files = this.modules.get(module.name);
    if (files) files.reloaded = false;
  }

  scanOf(module: Module): SourceScan {
    return getOrCreate(this.scans, module.name, () => new SourceScan(this.root, this.stamps));
  }

  outputOf(module: Module): string {
    return module.output ?? this.layoutOf(module).output;
  }

  outputsOf({ modules }: Project): ReadonlySet<string> {
    return getOrCreate(this.outputs, modules, () => new Set(modules.map((module) => this.outputOf(module))));
  }

  /** An output or a library as reports spell it. Each is on the classpath of many modules. */
  displayPathOf(entry: string): string {
    return getOrCreate(this.shown, entry, () => displayPath(this.root, entry));
  }

  /** Follows the links to every module's output as they are now. */
  locateAll({ modules }: Project): LocatedOutput[] {
    const isInPlace = this.ledgers.placeCheck();
    return modules.map((module) => {
      const known = this.located.get(module.name);
      const isAsKnown = known?.output.path === this.outputOf(module) && isInPlace(known.ledger, known.output.path);
      return { module, ledger: (isAsKnown ? known : this.locate(module)).ledger };
    });
  }

  outputAt(file: string, module: string, ledger = this.ledgers.of(file, module)): Output {
    if (file.endsWith('.jar')) return new JarOutput(file, ledger);
    return new FolderOutput(file, moduleLayout(this.stateFolder, module), ledger, this.stamps);
  }

  forget(): void {
    this.modules.clear();
    this.located.clear();
  }

  private layoutOf({ name }: Module): ModuleLayout {
    return getOrCreate(this.layouts, name, () => moduleLayout(this.stateFolder, name));
  }

  private locate(module: Module): Located {
    const [file, known] = [this.outputOf(module), this.located.get(module.name)];
    const ledger = this.ledgers.of(file, module.name);
    if (known?.output.path === file && known.ledger.place === ledger.place) return known;
    const located = { output: this.outputAt(file, module.name, ledger), ledger };
    this.located.set(module.name, located);
    return located;
  }
}

/** What belongs in a module's output. Another module's may lie inside it, as for a multi-release jar. */
export function knownIn({ output, state }: ModuleFiles, { modules }: Project): Known {
  let nested: string[] | undefined;
  const findNested = () =>
    modules
      .flatMap((module) => module.output ?? [])
      .filter((other) => other !== output.path && isWithin(other, output.path))
      .map((other) => `${storedPath(output.path, other)}/`);
  return {
    owns: (product) => state.owns(product) || (nested ??= findNested()).some((folder) => product.startsWith(folder)),
    products: () => state.allProducts(),
  };
}

/** The modules that one builds on: direct ones first, as it lists them, then theirs unless its lists are whole. */
export function upstreamOf(module: Module, project: Project): readonly Module[] {
  const known = getOrCreate(upstreams, project.modules, () => new WeakMap<Module, Module[]>());
  return getOrCreate(known, module, () =>
    module.transitive === false ? modulesNamed(module.dependsOn, project) : prerequisitesOf(module, project),
  );
}

/** All the modules that are built before one. */
export function prerequisitesOf(module: Module, project: Project): Module[] {
  return modulesNamed([...closure(module.dependsOn, (name) => moduleNamed(name, project)?.dependsOn ?? [])], project);
}

export function moduleNamed(name: string, { modules }: Project): Module | undefined {
  return getOrCreate(modulesByName, modules, () => new Map(modules.map((module) => [module.name, module]))).get(name);
}

function modulesNamed(names: string[], project: Project): Module[] {
  return names.map((name) => moduleNamed(name, project)).filter((module) => module !== undefined);
}
