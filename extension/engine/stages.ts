import { isScala3 } from '../compilers/coordinates';
import type { Stages } from '../invalidate/stages';
import type { Invalidation } from '../model/reason';
import type { ModuleBuild } from './context';

/** What the rules of a stage find in the module as it is now. */
export function askRules<S extends Exclude<keyof Stages, 'change'>>(
  stage: S,
  event: Stages[S],
  build: ModuleBuild,
): Invalidation[] {
  const { context, module, state, scan, record, sharedCode } = build;
  const found = context.rules.at(stage, event, {
    graph: state.graph,
    sharedCode,
    isScala2: module.scala !== undefined && !isScala3(module.scala),
    unselected: scan.unselected,
    recompileOnMacroDef: context.project.settings.recompileOnMacroDef ?? false,
  });
  // The suspects of a failure may not all be compiled, so the caller notes those that are.
  if (!stage.endsWith('failure')) record.noteOthers(found);
  return found;
}
