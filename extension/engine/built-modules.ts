import { getOrCreate } from '../model/collections';
import type { Module } from '../model/project';
import { type Entry, moduleEntry } from './classpath';
import type { BuildContext } from './context';
import type { ModuleState } from './module-state';
import type { ModuleFiles } from './workspace';

/** When something last changed, on a clock that only counts. `api` is all but the bodies of methods. */
export interface ChangedAt {
  api: number;
  products: number;
}

interface Seen {
  entry: Entry;
  apiRevision: number;
  strays: string;
  changedAt: ChangedAt;
}

const seen = new WeakMap<ModuleState, Seen>();
const ofBuilds = new WeakMap<BuildContext, BuiltModules>();
let clock = 0;

export function builtModulesOf(context: BuildContext): BuiltModules {
  return getOrCreate(ofBuilds, context, () => new BuiltModules());
}

/**
 * The modules that one build has brought up to date. Each hands on when it or any module before it last changed, so
 * those downstream need ask only their direct dependencies.
 */
export class BuiltModules {
  private readonly entries = new Map<string, Entry>();
  private readonly changes = new Map<string, ChangedAt>();

  add(module: Module, files: ModuleFiles, strays: string): void {
    const { state, output } = files;
    const { apiRevision } = state;
    let own = seen.get(state);
    const hasSameApi = own?.apiRevision === apiRevision && own.strays === strays && own.entry.files?.output === output;
    if (!own || !hasSameApi || own.entry.digest !== state.digest) {
      const now = ++clock;
      const changedAt = { api: own && hasSameApi ? own.changedAt.api : now, products: now };
      seen.set(state, (own = { entry: moduleEntry(files), apiRevision, strays, changedAt }));
    }
    this.entries.set(output.path, own.entry);
    this.changes.set(module.name, latestOf(own.changedAt, this.upstreamChangedAt(module)));
  }

  readonly entryAt = (output: string): Entry | undefined => this.entries.get(output);

  upstreamChangedAt({ dependsOn }: Module): ChangedAt {
    const unknown = { api: Infinity, products: Infinity };
    return dependsOn.reduce((sum, name) => latestOf(sum, this.changes.get(name) ?? unknown), { api: 0, products: 0 });
  }
}

function latestOf(a: ChangedAt, b: ChangedAt): ChangedAt {
  return { api: Math.max(a.api, b.api), products: Math.max(a.products, b.products) };
}
