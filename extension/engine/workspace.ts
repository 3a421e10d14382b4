import path from 'node:path';
import { closure, obtain } from '../model/collections';
import type { Module, Project } from '../model/project';
import { FolderOutput } from '../store/folder-output';
import { JarOutput } from '../store/jar-output';
import { moduleLayout, storedPath, type ModuleLayout } from '../store/layout';
import type { Output } from '../store/output';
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

const modulesByName = new WeakMap<Module[], Map<string, Module>>();

/** A project's state in memory. The disk has the last word: another process may have built since. */
export class Workspace {
  readonly stamps = new Stamps();
  private readonly modules = new Map<string, ModuleFiles>();
  private readonly scans = new Map<string, SourceScan>();
  /** Each module of a build asks for that of every other. */
  private readonly outputs = new Map<string, string>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly root: string,
    readonly stateFolder: string,
  ) {}

  /** Runs after all that was queued before it. */
  enqueue<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  filesOf(module: Module): ModuleFiles {
    const layout = moduleLayout(this.stateFolder, module.name);
    const known = this.modules.get(module.name);
    const output =
      known?.output.path === this.outputOf(module) ? known.output : this.outputAt(this.outputOf(module), layout);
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
    return obtain(this.scans, module.name, () => new SourceScan(this.root, this.stamps));
  }

  outputOf(module: Module): string {
    return module.output ?? obtain(this.outputs, module.name, () => moduleLayout(this.stateFolder, module.name).output);
  }

  /** Gets an output ready for a build. Another module's may lie inside it, as for a multi-release jar. */
  openOutput({ output, state }: ModuleFiles, { modules }: Project, distrust: boolean): void {
    const nested = modules
      .flatMap((module) => module.output ?? [])
      .filter((other) => other !== output.path && isWithin(other, output.path))
      .map((other) => `${storedPath(output.path, other)}/`);
    output.open((product) => state.owns(product) || nested.some((folder) => product.startsWith(folder)), distrust);
  }

  outputAt(file: string, layout: ModuleLayout): Output {
    return file.endsWith('.jar') ? new JarOutput(file, layout) : new FolderOutput(file, layout, this.stamps);
  }

  /** The output that the saved analysis describes, if the module has since been given another. */
  formerOutputOf({ state, output, layout }: ModuleFiles): Output | undefined {
    const former = state.summary?.setup.output;
    if (former === undefined || former === storedPath(this.root, output.path)) return undefined;
    return this.outputAt(path.resolve(this.root, former), layout);
  }

  forget(): void {
    this.modules.clear();
  }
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
  const named = obtain(modulesByName, modules, () => new Map(modules.map((module) => [module.name, module])));
  return dependsOn.flatMap((name) => named.get(name) ?? []);
}
