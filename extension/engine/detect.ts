import { digest } from '../classfile/digest';
import type { Language } from '../model/api';
import type { Project } from '../model/project';
import type { EditReason, Invalidation, SetupChange } from '../model/reason';
import type { Source } from '../model/source';
import type { ModuleBuild } from './context';
import { UNSTATED_FACTS_VERSION } from './module-state';

export interface Detected {
  /** Sources that are not as they were compiled, or whose products or setup aren't. */
  stale: Invalidation[];
  deleted: Source[];
  classpathChanged: boolean;
  /** Whether a file, a resource or a variable has changed that compile-time code read. */
  inputsChanged?: boolean;
}

/** A change to one of these concerns only one compiler's sources. */
const CONCERNS: Partial<Record<SetupChange['what'], Language>> = {
  'scalac-options': 'scala',
  plugins: 'scala',
  'javac-options': 'java',
  processors: 'java',
  'module-path': 'java',
  'source-path': 'java',
};

/**
 * Compares the module on disk with its saved analysis. When there is something to compile anyway, the products are left
 * for `damagedSources`, which can look at them while the compiler works.
 */
export function detect(build: ModuleBuild): Detected {
  const { state, scan, toolchain } = build;
  const forAll = reasonForAll(build);
  const setupChanges = changesOfSetup(build);
  const folder = digest(build.context.project.root);
  const { edited } = scan;
  const onlyEdited = !forAll && setupChanges.length === 0 && differsOnlyIn(edited, folder, build);
  const stale: Invalidation[] = [];
  let known = 0;
  for (const [source, hash] of onlyEdited ? edited : scan.sources) {
    const before = state.graph.sources.get(source);
    if (before) known++;
    const reason = forAll ?? reasonFor(before, hash, setupChanges, folder);
    if (reason) stale.push({ source, reason: asGenerated(source, reason, build.context.project) });
  }
  if (stale.length === 0 || build.reloaded)
    stale.push(...damagedSources(build, new Set(stale.map(({ source }) => source))));
  const deleted =
    onlyEdited || known === state.graph.sources.size
      ? []
      : [...state.graph.sources.values()].filter(({ path }) => !scan.sources.has(path));
  return { stale, deleted, classpathChanged: state.summary?.classpath !== toolchain.classpath.digest };
}

/** The sources whose products are not as they were written, but for those `exempt`. A build looks only once. */
export function damagedSources(build: ModuleBuild, exempt: { has(source: string): boolean }): Invalidation[] {
  if (build.outputChecked) return [];
  build.outputChecked = true;
  return [...build.state.graph.sources.values()].flatMap((source) => {
    const reason =
      exempt.has(source.path) || !build.scan.sources.has(source.path) ? undefined : damageOf(source, build);
    return reason ? [{ source: source.path, reason }] : [];
  });
}

export function languageOf(source: string): Language {
  return source.endsWith('.java') ? 'java' : 'scala';
}

/** If the saved digest, with the reported edits applied, equals the scan's, no other source needs comparing. */
function differsOnlyIn(edited: Map<string, string>, folder: string, { state, scan }: ModuleBuild): boolean {
  const moved = [...state.graph.expandingSources()].some((source) => (source.folder ?? folder) !== folder);
  return !moved && state.sourcesDigestWith(edited) === scan.digest;
}

function reasonForAll({ state, context }: ModuleBuild): EditReason | undefined {
  if (state.summary) return context.rebuild ? { kind: 'rebuild-requested' } : undefined;
  if (state.tables.found !== 'damaged') return { kind: 'first-build' };
  return { kind: 'state-unreadable', detail: 'it does not match its checksum' };
}

function reasonFor(
  before: Source | undefined,
  hash: string,
  setupChanges: SetupChange[],
  folder: string,
): EditReason | undefined {
  if (!before) return { kind: 'added' };
  if (before.hash !== hash) return { kind: 'edited' };
  if ((before.folder ?? folder) !== folder) return { kind: 'project-moved' };
  if (setupChanges.length === 0) return undefined;
  const changes = setupChanges.filter(({ what }) => (CONCERNS[what] ?? before.language) === before.language);
  return changes.length > 0 ? { kind: 'setup-changed', changes } : undefined;
}

/** Nobody edits a generated source: its generator ran again. */
function asGenerated(source: string, reason: EditReason, { generated = [] }: Project): EditReason {
  if (reason.kind !== 'edited' && reason.kind !== 'added') return reason;
  const step = generated.find(({ sources }) => sources.includes(source));
  return step ? { kind: 'regenerated', by: step.by, changed: step.changed } : reason;
}

export function damageOf({ products }: Source, { output }: Pick<ModuleBuild, 'output'>): EditReason | undefined {
  for (const { path, hash } of products) {
    const found = output.hashOf(path);
    if (found !== hash) return { kind: 'product-changed', product: path, missing: found === undefined };
  }
  return undefined;
}

function changesOfSetup({ state, toolchain }: ModuleBuild): SetupChange[] {
  const { summary } = state;
  if (!summary) return [];
  const saved = { facts: String(UNSTATED_FACTS_VERSION), ...summary.setup };
  return (
    (Object.keys(toolchain.setup) as SetupChange['what'][])
      .map((what) => ({ what, before: saved[what] ?? '', after: toolchain.setup[what] ?? '' }))
      // Leaving `changed-only` compiles everything, as its products may be wrong. Any other switch compiles nothing.
      .filter(({ what, before, after }) => before !== after && (what !== 'strategy' || before === 'changed-only'))
      // A stray that has only now appeared had no part in the products.
      .filter(({ what, before }) => what !== 'strays' || before !== '')
  );
}
