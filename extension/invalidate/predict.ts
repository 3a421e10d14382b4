import type { ClassChange } from '../model/api';
import type { Reason } from '../model/reason';
import type { ProjectAnalysis } from '../model/source';
import { Graph } from './graph';
import { RuleSet } from './rules';

export interface Prediction {
  module: string;
  source: string;
  reason: Reason;
}

/** Runs the real rules on supposed changes, in every module that they reach: the first wave that they would cause. */
export function predictorOf(analysis: ProjectAnalysis): (changes: ClassChange[]) => Prediction[] {
  const graphs = analysis.modules.map((module) => (module instanceof Graph ? module : Graph.of(module)));
  const rules = new RuleSet('precise');
  return (changes) =>
    graphs.flatMap((graph) => {
      const classes = changes.flatMap((change) => {
        const { origin, className } = change;
        if (origin.kind === 'source' && origin.module !== graph.name && !graph.upstream.includes(origin.module))
          return [];
        const shape = graph.lookUp(className)?.api;
        return shape ? [{ ...change, shape }] : [];
      });
      const edited = new Set(
        classes.flatMap(({ origin }) => (origin.kind === 'source' && origin.module === graph.name ? origin.path : [])),
      );
      return rules
        .onChange({ classes, packages: [] }, graph)
        .filter(({ source }) => !edited.has(source))
        .map((invalidation) => ({ module: graph.name, ...invalidation }));
    });
}
