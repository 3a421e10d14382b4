import type { ClassChange } from '../model/api';
import type { Reason } from '../model/reason';
import { describeReason, isChangeReason, lineOfReason } from '../model/reason-text';
import type { BuildReport, ModuleReport } from '../model/report';
import { lineOfUse, type ProjectAnalysis } from '../model/source';
import { capitalised, code, fileNameOf, listOf, partOf, shortNameOf } from '../model/wording';
import { catalogueOf } from './catalogue';
import { causesOf, chainTo, changesOf, namesInReason, type Compilation, type Outside } from './causes';
import { describeClassChange, plainest } from './change-text';
import { distinct } from './collections';

export type Why = { path: string; summary: string } & (
  | {
      kind: 'compiled';
      module: string;
      /** Where the chain starts, if not at a source of its own. */
      start?: Outside & { text: string; effect?: string };
      /** From the edit to the source. */
      chain: Step[];
      /** The source's further reasons, in this and in later waves. */
      others: Step[];
    }
  | { kind: 'spared'; module: string; classes: SparedFrom[] }
  | { kind: 'restored' | 'deleted' | 'not-reached' | 'unaffected'; module: string }
  | { kind: 'unknown' }
);

export interface Step {
  path: string;
  module: string;
  /** An index into the module's waves. */
  wave: number;
  reason: Reason;
  /** The rest of a sentence whose subject is the source. */
  text: string;
  /** 0 if the reason points at none. */
  line: number;
  /** The change in this source that led to the next step. */
  effect?: string;
}

export interface SparedFrom {
  className: string;
  /** What happened to the class, as a clause. */
  text: string;
  changed: string[];
  /** The class's other names that the source uses, as far as the analysis now tells. */
  used: string[];
}

/** Why a build compiled a source, by the shortest chain back to an edit, or else why it did not. */
export function whyOf(build: BuildReport, path: string, analysis: ProjectAnalysis): Why {
  const compilations = causesOf(build).byPath.get(path);
  if (compilations?.[0]) return whyCompiled(build, compilations[0], compilations);

  const file = code(fileNameOf(path));
  for (const module of build.modules) {
    const about = { path, module: module.name };
    if (module.deleted.includes(path))
      return { ...about, kind: 'deleted', summary: `${file} was deleted, and its output with it.` };
    if (module.restored.includes(path)) {
      const summary = `${file} was not compiled: it had been compiled before with the same inputs, so its output came from the cache.`;
      return { ...about, kind: 'restored', summary };
    }
    const spared = module.spared.find((candidate) => candidate.path === path);
    if (spared && module.outcome === 'succeeded') return whySpared(build, module, spared, analysis);
  }

  const module = catalogueOf(analysis).entryAt(path)?.module.name;
  if (module === undefined) return { kind: 'unknown', path, summary: `${file} is not a source that has been built.` };
  const outcome = build.modules.find(({ name }) => name === module)?.outcome;
  if (outcome === 'succeeded') {
    return {
      kind: 'unaffected',
      path,
      module,
      summary: `${file} was not compiled: it was not edited, and nothing that it depends on changed.`,
    };
  }
  const because =
    outcome === undefined
      ? `its module ${code(module)} was not part of this build`
      : `the build ${build.outcome === 'cancelled' ? 'was cancelled' : 'failed'} before its module ${code(module)} was done`;
  return { kind: 'not-reached', path, module, summary: `${file} was not compiled: ${because}.` };
}

const OUTSIDE_TEXT: Record<Outside['kind'], string> = {
  library: 'is a library that changed',
  deleted: 'was deleted',
  restored: 'changed, and was restored from the cache',
  earlier: 'changed in an earlier build',
};

function whyCompiled(build: BuildReport, first: Compilation, all: Compilation[]): Why {
  const links = chainTo(first, causesOf(build));
  const chain = links.map(({ compilation, cause }, index) => ({
    ...stepOf(compilation, cause.reason),
    effect: effectBehind(links[index + 1]?.cause.reason, build),
  }));
  const outside = links[0]?.cause.outside;
  const start = outside && {
    ...outside,
    text: OUTSIDE_TEXT[outside.kind],
    effect: effectBehind(links[0]?.cause.reason, build),
  };
  const last = chain.at(-1);
  const others = all.flatMap((compilation) =>
    compilation.reasons.filter((reason) => reason !== last?.reason).map((reason) => stepOf(compilation, reason)),
  );
  const summary = `${code(fileNameOf(first.path))} was compiled${last ? ` because it ${last.text}` : ''}.`;
  return { kind: 'compiled', path: first.path, module: first.module, summary, start, chain, others };
}

function stepOf({ path, module, wave }: Compilation, reason: Reason): Step {
  return { path, module, wave, reason, text: describeReason(reason), line: lineOfReason(reason) };
}

function effectBehind(reason: Reason | undefined, build: BuildReport): string | undefined {
  if (reason === undefined || !isChangeReason(reason)) return undefined;
  const names = namesInReason(reason);
  const changes = changesOf(build).filter(({ className }) => className === reason.className);
  const change = changes.find((candidate) => candidate.names.some(({ name }) => names.includes(name))) ?? changes[0];
  return change && capitalised(describeClassChange(change, names));
}

function whySpared(
  build: BuildReport,
  module: ModuleReport,
  { path, classNames }: ModuleReport['spared'][number],
  analysis: ProjectAnalysis,
): Why {
  const catalogue = catalogueOf(analysis);
  const entry = catalogue.entryAt(path, module.name);
  const classes = classNames.map((className): SparedFrom => {
    const changes = changesOf(build).filter((change) => change.className === className);
    const changed = distinct(changes.flatMap(({ names }) => plainest(names).map(({ name }) => name)));
    const api = catalogue.definitionOf(className, entry?.module)?.api ?? entry?.module.externals.get(className)?.api;
    const declared = distinct(api?.names.map(({ name }) => name) ?? []);
    const used = declared.filter(
      (name) =>
        entry &&
        partOf(name) === undefined &&
        !changed.includes(name) &&
        lineOfUse(entry.source, [className], name) !== undefined,
    );
    return { className, text: textOf(className, changes), changed, used };
  });
  const owners = listOf(classNames.map((name) => code(shortNameOf(name))));
  const because =
    build.strategy === 'changed-only'
      ? 'the changed-only strategy compiles only edited sources'
      : 'it uses nothing that changed there';
  const summary = `${code(fileNameOf(path))} was spared: it refers to ${owners}, but ${because}.`;
  return { kind: 'spared', path, module: module.name, summary, classes };
}

function textOf(className: string, changes: ClassChange[]): string {
  const [first] = changes;
  if (first === undefined) return `${code(shortNameOf(className))} changed`;
  return describeClassChange({ ...first, names: changes.flatMap(({ names }) => names) });
}
