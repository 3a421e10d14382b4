import { digest } from '../classfile/digest';
import { inlinesBodies } from '../compilers/options';
import { diffClass, type Change } from '../invalidate/class-change';
import { withExpansion } from '../invalidate/expansion';
import type { Changes } from '../invalidate/rules';
import { Reach } from '../invalidate/reach';
import { packageChangesOf } from '../invalidate/rules/packages';
import { obtain } from '../model/collections';
import type { External, Product, Source } from '../model/source';
import type { ModuleBuild } from './context';
import { track, trackAfresh } from './externals';
import { ProjectWorld } from './project-world';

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
  // A source with no class stands for itself as the cause of a package's coming or going.
  const declared = classless.flatMap((source) =>
    source.sight.packages.map((name) => ({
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
  compiled: Source[],
  deleted: Source[],
): { changes: Changes; sources: Source[] } {
  const { state, toolchain } = build;
  const { classpath } = toolchain;
  const defined = new Set(compiled.flatMap(({ classes }) => classes.map(({ name }) => name)));
  const known = new Map<string, boolean>();
  // The rest are wrong guesses, and classes of the JDK and of Scala's own library.
  const isTracked = (name: string) =>
    obtain(
      known,
      name,
      () => defined.has(name) || state.graph.definersOf(name).size > 0 || classpath.entryOf(name) !== undefined,
    );
  const trimmed = compiled.map((source) => ({
    ...source,
    classes: source.classes.map((api) =>
      api.bodyRefers ? { ...api, bodyRefers: api.bodyRefers.filter(isTracked) } : api,
    ),
    refers: source.refers.filter(isTracked),
    inherits: source.inherits.filter(isTracked),
  }));
  const changes = replaceSources(build, trimmed, deleted);
  const reach = new Reach(new ProjectWorld(build, classpath));
  const optimised = inlinesBodies(toolchain.scalacOptions);
  const sources = trimmed.map((source) => {
    const completed = withFolder(withExpansion(source, reach, optimised), build);
    if (completed !== source) state.setSource(source.path, completed);
    return completed;
  });
  if (sources.length === build.scan.sources.size) trackAfresh(state, classpath);
  else track(state, classpath, sources);
  return { changes, sources };
}

/** Code that runs at compile time can ask where a source lies, as test libraries do. Such a product can't move. */
function withFolder(source: Source, { output, context }: ModuleBuild): Source {
  const { root } = context.project;
  const holdsRoot = ({ path }: Product) => Buffer.from(output.read(path) ?? []).includes(root);
  return source.expansion && source.products.some(holdsRoot) ? { ...source, folder: digest(root) } : source;
}
