import path from 'node:path';
import { remove } from '../archive/sharing';
import { RuleSet } from '../invalidate/rules';
import type { Diagnostic } from '../model/diagnostic';
import type { Module } from '../model/project';
import type { BuildReport, Difference, VerifyReport } from '../model/report';
import type { Source } from '../model/source';
import { listBuilds, readBuild } from '../store/history';
import { STATE_FOLDER } from '../store/layout';
import type { BuildContext } from './context';
import { buildProject } from './project-build';
import { sideProjectOf } from './side-project';
import { standingDiagnostics } from './standing-diagnostics';
import { sameProduct } from './verify-product';
import { Workspace, type ModuleFiles } from './workspace';

const SIDE = 'verify';

/** Builds the modules from scratch in a folder of its own, with no cache, and lists what differs from `build`. */
export async function compareWithCleanBuild(
  build: BuildReport,
  modules: Module[],
  context: BuildContext,
): Promise<VerifyReport> {
  if (build.outcome === 'cancelled') return { ok: false, build, differences: [] };
  const folder = path.join(context.workspace.stateFolder, SIDE);
  const workspace = new Workspace(context.project.root, folder);
  const project = sideProjectOf(context.project, context.workspace, workspace);
  remove(folder, { recursive: true });
  try {
    const scratch = { ...context, project, workspace, cache: undefined, rules: new RuleSet('precise') };
    const clean = await buildProject(
      project.modules.filter(({ name }) => modules.some((each) => each.name === name)),
      build.trigger,
      scratch,
    );
    if (clean.outcome === 'cancelled')
      return { ok: false, build: { ...build, ok: false, outcome: 'cancelled' }, differences: [] };
    const differences = modules.flatMap((module, index) => {
      const [ours, theirs] = [context.workspace.filesOf(module), workspace.filesOf({ ...module, output: undefined })];
      const outcomes = [build, clean].map((report) => report.modules[index]?.outcome);
      const found = outcomes.every((outcome) => outcome === 'succeeded')
        ? [...productDifferences(ours, theirs), ...warningDifferences(ours, theirs)]
        : outcomes.includes('succeeded') && outcomes.includes('failed')
          ? [verdictDifference(outcomes[0] === 'failed' ? build : clean, outcomes[0] === 'failed')]
          : [];
      return found.map((difference) => withBlame({ module: module.name, ...difference }, ours, project.root));
    });
    return { ok: build.ok && differences.length === 0, build, differences };
  } finally {
    remove(folder, { recursive: true });
  }
}

type Found = Omit<Difference, 'module'>;

function verdictDifference(failed: BuildReport, incremental: boolean): Found {
  const error = failed.diagnostics.find(({ severity }) => severity === 'error');
  const subject = `Only the ${incremental ? 'incremental' : 'clean'} build fails: ${error?.message ?? ''}`;
  return { kind: 'verdict', subject, ...(error?.path && { source: error.path }) };
}

function productDifferences(ours: ModuleFiles, theirs: ModuleFiles): Found[] {
  const products = [
    ...new Set([...ours.state.allProducts(), ...theirs.state.allProducts()].map(({ path }) => path)),
  ].sort();
  const found = products.flatMap((product): Found[] => {
    const [have, want] = [ours.output.read(product), theirs.output.read(product)];
    if (have && want ? sameProduct(product, have, want, (file) => theirs.output.read(file)) : have === want) return [];
    const [producer] = [...theirs.state.graph.producersOf(product), ...ours.state.graph.producersOf(product)];
    // Saved state of version 0.1.0 has generated sources among its products.
    if (!want && producer && product.endsWith('.java')) return [];
    return [
      {
        kind: !have ? 'missing-product' : !want ? 'surplus-product' : 'different-product',
        subject: product,
        source: producer?.path,
      },
    ];
  });
  // What a pickle or a TASTy file says that bytecode doesn't shows in the name hashes.
  const named = new Set(found.map(({ source }) => source));
  const hashesOf = (source: Source | undefined) =>
    source?.classes
      .flatMap(({ names }) =>
        names.filter(({ scope }) => scope !== 'bytecode' && scope !== 'macro').map(({ hash }) => hash),
      )
      .sort()
      .join();
  const stale = [...theirs.state.graph.sources.values()].filter(
    (source) =>
      source.language === 'scala' &&
      !named.has(source.path) &&
      hashesOf(source) !== hashesOf(ours.state.graph.sources.get(source.path)),
  );
  return [
    ...found,
    ...stale.map(({ path: source, products: [first] }): Found => ({
      kind: 'different-product',
      subject: first?.path ?? source,
      source,
    })),
  ];
}

function warningDifferences(ours: ModuleFiles, theirs: ModuleFiles): Found[] {
  // scalac explains a language feature only the first time that a run warns of it.
  const keyOf = ({ path: source, line, message }: Diagnostic) =>
    // A generated source of the clean build lies in that build's folder.
    `${source.replace(`${STATE_FOLDER}/${SIDE}/`, `${STATE_FOLDER}/`)}:${line} ${message.split('\n')[0] ?? ''}`;
  const onlyIn = (some: ModuleFiles, others: ModuleFiles, kind: Found['kind']) => {
    const known = new Set(standingDiagnostics(others.state).map(keyOf));
    return standingDiagnostics(some.state)
      .filter((found) => found.severity === 'warning' && !known.has(keyOf(found)))
      .map(({ message, path: source }): Found => ({ kind, subject: message, ...(source && { source }) }));
  };
  return [...onlyIn(theirs, ours, 'missing-warning'), ...onlyIn(ours, theirs, 'stale-warning')];
}

/** The first build, since the source was last compiled, that changed something which it refers to, or else anything. */
function withBlame(difference: Difference, { state }: ModuleFiles, root: string): Difference {
  const { source } = difference;
  if (source === undefined) return difference;
  const refers = new Set(state.graph.sources.get(source)?.refers);
  let [related, any]: (number | undefined)[] = [];
  for (const { id, outcome } of listBuilds(root)) {
    const modules = (outcome === 'succeeded' && readBuild(root, id)?.modules) || [];
    const waves = modules.flatMap((module) => module.waves);
    if (
      waves.some((wave) => wave.sources.some((each) => each.path === source)) ||
      modules.some(({ restored }) => restored.includes(source))
    )
      break;
    const changes = [...modules, ...waves].flatMap((each) => each.changes);
    if (changes.some(({ className }) => refers.has(className))) related = id;
    if (modules.length > 0) any = id;
  }
  const missedBy = related ?? any;
  return missedBy === undefined ? difference : { ...difference, missedBy };
}
