import { closure, getOrCreate } from '../model/collections';
import type { Module, Project } from '../model/project';
import { FolderOutput } from '../store/folder-output';
import { JarOutput } from '../store/jar-output';
import { moduleLayout, storedPath, type ModuleLayout } from '../store/layout';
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

interface Located {
  output: Output;
  ledger: Ledger;
}

const modulesByName = new WeakMap<Module[], Map<string, Module>>();

/** A project's state in memory. The disk has the last word: another process may have built since. */
export class Workspace {
  readonly stamps = new Stamps();
  readonly ledgers: Ledgers;
  private readonly modules = new Map<string, ModuleFiles>();
  private readonly scans = new Map<string, SourceScan>();
  private readonly located = new Map<string, Located>();
  /** Each module of a build asks for that of every other. */
  private readonly outputs = new Map<string, string>();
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

  filesOf(module: Module): ModuleFiles {
    const layout = moduleLayout(this.stateFolder, module.name);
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
    return (
      module.output ?? getOrCreate(this.outputs, module.name, () => moduleLayout(this.stateFolder, module.name).output)
    );
  }

  /** Follows the links to a module's output as they are now. */
  locate(module: Module): Located {
    const [file, known] = [this.outputOf(module), this.located.get(module.name)];
    const ledger = this.ledgers.of(file, module.name);
    if (known?.output.path === file && known.ledger.place === ledger.place) return known;
    const located = { output: this.outputAt(file, module.name, ledger), ledger };
    this.located.set(module.name, located);
    return located;
  }

  outputAt(file: string, module: string, ledger = this.ledgers.of(file, module)): Output {
    if (file.endsWith('.jar')) return new JarOutput(file, ledger);
    return new FolderOutput(file, moduleLayout(this.stateFolder, module), ledger, this.stamps);
  }

  forget(): void {
    this.modules.clear();
    this.located.clear();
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
export function upstreamOf(module: Module, project: Project): Module[] {
  return module.transitive === false ? dependenciesOf(module, project) : prerequisitesOf(module, project);
}

/** All the modules that are built before one. */
export function prerequisitesOf(module: Module, project: Project): Module[] {
  return [...closure(dependenciesOf(module, project), (each) => dependenciesOf(each, project))];
}

function dependenciesOf({ dependsOn }: Module, { modules }: Project): Module[] {
  const named = getOrCreate(modulesByName, modules, () => new Map(modules.map((module) => [module.name, module])));
  return dependsOn.flatMap((name) => named.get(name) ?? []);
}
