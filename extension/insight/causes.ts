import { HEADER, type ClassChange } from '../model/api';
import { groupBy, getOrCreate } from '../model/collections';
import type { ChangeReason, Reason } from '../model/reason';
import { isChangeReason, isEditReason } from '../model/reason-text';
import type { BuildReport } from '../model/report';
import { memoised } from './collections';

/** One source in one wave. */
export interface Compilation {
  module: string;
  /** An index into the module's waves. */
  wave: number;
  /** The place of its wave among all of the build's. */
  order: number;
  path: string;
  reasons: Reason[];
  ms?: number;
}

/** A cause that no wave of the build holds. `earlier` is a source that a build of its module alone compiled before. */
export interface Outside {
  kind: 'library' | 'deleted' | 'restored' | 'earlier';
  path: string;
}

/** The first link on the shortest way from a compilation back to an edit. */
export interface Cause {
  reason: Reason;
  from?: Compilation;
  outside?: Outside;
}

export interface Causes {
  /** In the order of the waves. */
  compilations: Compilation[];
  byPath: Map<string, Compilation[]>;
  causeOf: Map<Compilation, Cause>;
}

/** Links each compilation of a build to what brought it about. The reasons say who; this finds in which wave. */
export const causesOf = memoised((build: BuildReport): Causes => {
  let order = -1;
  const compilations = build.modules.flatMap(({ name, waves }) =>
    waves.flatMap(({ sources }, wave) => {
      order++;
      return sources.map(({ path, reasons, ms }) => ({ module: name, wave, order, path, reasons, ms }));
    }),
  );
  const byPath = groupBy(compilations, ({ path }) => path);
  return { compilations, byPath, causeOf: shortestCauses(compilations, linkerOf(build, byPath)) };
});

/** From the edit to the compilation. */
export function chainTo(compilation: Compilation, causes: Causes): { compilation: Compilation; cause: Cause }[] {
  const chain = [];
  for (let at: Compilation | undefined = compilation; at !== undefined;) {
    const cause = causes.causeOf.get(at);
    if (cause === undefined) break;
    chain.push({ compilation: at, cause });
    at = cause.from;
  }
  return chain.reverse();
}

/** Every change of a build, once: a module lists again what it saw change upstream. */
export const changesOf = memoised((build: BuildReport): ClassChange[] => {
  const all: ClassChange[] = [];
  const seen = new Set<string>();
  for (const module of build.modules) {
    const outside = module.changes.filter((change) => !seen.has(keyOfChange(change)));
    for (const change of [...outside, ...module.waves.flatMap((wave) => wave.changes)]) {
      seen.add(keyOfChange(change));
      all.push(change);
    }
  }
  return all;
});

/** The names of its class that a reason blames. Empty if it blames the class as a whole. */
export function namesInReason(reason: ChangeReason): string[] {
  if ('names' in reason) return reason.names;
  return reason.kind === 'header-changed' ? [HEADER] : [];
}

function keyOfChange({ className, origin }: ClassChange): string {
  return `${className}\0${origin.path}`;
}

type Linker = (compilation: Compilation, reason: Reason) => Cause;

function linkerOf(build: BuildReport, byPath: Map<string, Compilation[]>): Linker {
  const changedIn = build.modules.flatMap(({ waves }) => waves.map(({ changes }) => new Set(changes.map(keyOfChange))));
  const deleted = new Set(build.modules.flatMap((module) => module.deleted));
  const restored = new Set(build.modules.flatMap((module) => module.restored));

  return (compilation, reason) => {
    if (!isChangeReason(reason)) {
      const others = 'with' in reason ? (byPath.get(reason.with) ?? []) : [];
      return { reason, from: others.find(({ order }) => order <= compilation.order) };
    }
    const { kind, path } = reason.origin;
    if (kind === 'library') return { reason, outside: { kind, path } };
    const before = (byPath.get(path) ?? []).filter(({ order }) => order < compilation.order);
    const key = `${reason.className}\0${path}`;
    const from = before.findLast(({ order }) => changedIn[order]?.has(key)) ?? before.at(-1);
    if (from !== undefined) return { reason, from };
    if (deleted.has(path)) return { reason, outside: { kind: 'deleted', path } };
    if (restored.has(path)) return { reason, outside: { kind: 'restored', path } };
    // A rule may act on an edited source before compiling it, in which case both share a wave.
    const beside = byPath.get(path)?.find((other) => other.order === compilation.order && other !== compilation);
    return beside ? { reason, from: beside } : { reason, outside: { kind: 'earlier', path } };
  };
}

/** Breadth first from the edits, so that each compilation keeps the link that reaches it soonest. */
function shortestCauses(compilations: Compilation[], link: Linker): Map<Compilation, Cause> {
  const causeOf = new Map<Compilation, Cause>();
  const effects = new Map<Compilation, [Compilation, Cause][]>();
  const unlinked: [Compilation, Cause][] = [];
  for (const compilation of compilations) {
    const edit = compilation.reasons.find(isEditReason);
    if (edit) causeOf.set(compilation, { reason: edit });
    for (const reason of edit ? [] : compilation.reasons) {
      const cause = link(compilation, reason);
      (cause.from ? getOrCreate(effects, cause.from, () => []) : unlinked).push([compilation, cause]);
    }
  }
  const keep = ([compilation, cause]: [Compilation, Cause]) => {
    if (!causeOf.has(compilation)) causeOf.set(compilation, cause);
  };
  unlinked.forEach(keep);
  // A map's iterator also visits what is added meanwhile, which makes it the queue.
  for (const reached of causeOf.keys()) effects.get(reached)?.forEach(keep);
  // Sources that name only each other, as two that define one class do.
  for (const compilation of compilations) {
    const [reason] = compilation.reasons;
    if (reason) keep([compilation, { reason }]);
  }
  return causeOf;
}
