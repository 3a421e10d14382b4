import { digest } from '../classfile/digest';
import { inlinesBodies } from '../compilers/options';
import { diffClass, type Change } from '../invalidate/class-change';
import { attribute } from '../invalidate/expansions';
import { optimisationOf } from '../invalidate/optimiser';
import { packageChangesOf } from '../invalidate/rules/packages';
import type { Changes } from '../invalidate/stages';
import { getOrCreate } from '../model/collections';
import type { Observation, SharedCode } from '../model/compile-time';
import type { External, Product, Source } from '../model/source';
import type { ModuleBuild } from './context';
import { track, trackAfresh } from './externals';
import { ProjectClasses } from './project-classes';
import { withTrackedFacts } from './tracked';

/** Puts new records in place of the old, drops those of deleted sources, and gives what that changed in the API. */
export function replaceSources({ state }: ModuleBuild, fresh: Source[], deleted: Source[]): Changes {
  const { graph } = state;
  const classesOf = (sources: Source[]) =>
    new Map(
      sources.flatMap((source) =>
        source.classes.map((api): [string, External] => [api.name, { api, origin: graph.originOf(source) }]),
      ),
    );
  const wasEmpty = graph.sources.size === 0;
  const old = [...deleted, ...fresh.flatMap(({ path }) => graph.sources.get(path) ?? [])];
  const touched = [...old, ...fresh];
  const before = classesOf(old);
  const after = classesOf(fresh);
  const classless = touched.filter(({ classes }) => classes.length === 0);
  const reshaped =
    classless.length > 0 || before.size !== after.size || [...after.keys()].some((className) => !before.has(className));
  const packagesBefore = reshaped ? graph.packages() : [];
  for (const { path } of deleted) state.setSource(path, undefined);
  for (const source of fresh) state.setSource(source.path, source);
  if (wasEmpty) return { classes: [], packages: [] };
  const classes = [...new Set([...after.keys(), ...before.keys()])].flatMap((className): Change[] => {
    const [was, now] = [before.get(className), after.get(className) ?? graph.own(className)];
    const origin = (now ?? was)?.origin;
    const change = origin && diffClass(was?.api, now?.api, origin);
    return change ? [change] : [];
  });
  // A file that says only `package shop.legacy` makes that package exist. With no class to blame, the reason names
  // `shop.legacy.package`.
  const declared = classless.flatMap((source) =>
    source.scope.packages.map((name) => ({
      className: `${name}.package`,
      kind: old.includes(source) ? ('removed' as const) : ('added' as const),
      origin: graph.originOf(source),
    })),
  );
  return {
    classes,
    packages: reshaped ? packageChangesOf(packagesBefore, graph.packages(), [...classes, ...declared]) : [],
  };
}

/** Takes a wave's facts into the analysis, completed with what only the whole analysis can tell. */
export function mergeWave(
  build: ModuleBuild,
  wave: { sources: Source[]; observations: Observation[] },
  deleted: Source[],
): { changes: Changes; compiled: Source[]; sharedCode: SharedCode[] } {
  const { state, toolchain } = build;
  const { classpath } = toolchain;
  const defined = new Set(wave.sources.flatMap(({ classes }) => classes.map(({ name }) => name)));
  const homes = new Map<string, 'project' | 'library' | 'platform'>();
  const homeOf = (name: string) =>
    getOrCreate(homes, name, () => {
      if (defined.has(name) || state.graph.definersOf(name).size > 0) return 'project';
      const entry = classpath.entryOf(name);
      return entry ? (entry.files ? 'project' : 'library') : 'platform';
    });
  const where = {
    isOfProject: (name: string) => homeOf(name) === 'project',
    isTracked: (name: string) => homeOf(name) !== 'platform',
  };
  const trimmed = wave.sources.map((source) => withTrackedFacts(source, where));
  const changes = replaceSources(build, trimmed, deleted);
  const index = new ProjectClasses(build, classpath);
  const { bySource, shared } = attribute(wave.observations, trimmed, state.graph.name, index);
  const optimised = inlinesBodies(toolchain.scalacOptions);
  const compiled = trimmed.map((source) => {
    const seen = bySource.get(source.path);
    const expansions = [
      ...(seen?.expansions ?? []),
      ...(optimised && source.language === 'scala' ? [optimisationOf(source, index)] : []),
    ];
    if (expansions.length === 0) return source;
    const needs = [...(source.needs ?? []), ...(seen?.needs ?? [])];
    const completed = withFolder({ ...source, expansions, ...(needs.length > 0 && { needs }) }, build);
    state.setSource(source.path, completed);
    return completed;
  });
  if (compiled.length === build.scan.sources.size) trackAfresh(state, classpath);
  else track(state, classpath, compiled);
  return { changes, compiled, sharedCode: shared };
}

/** Code that runs at compile time can ask where a source lies, as test libraries do. Such a product can't move. */
function withFolder(source: Source, { output, context }: ModuleBuild): Source {
  const { root } = context.project;
  const holdsRoot = ({ path }: Product) => Buffer.from(output.read(path) ?? []).includes(root);
  return source.products.some(holdsRoot) ? { ...source, folder: digest(root) } : source;
}
