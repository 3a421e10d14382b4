import { parseInput } from '../../model/compile-time';
import type { Invalidation } from '../../model/reason';
import { parseMethod } from '../code-reachability';
import type { ModuleFacts, Stages } from '../stages';
import { together } from '../together';

/**
 * Scala 2 can't run a macro in the run that compiles it, so a clean build fails where a module calls its own. Apart,
 * the caller would find the macro's class file and pass.
 */
export function callersOfOwnMacros(
  { compiled }: Stages['after-wave'],
  { graph, isScala2 }: ModuleFacts,
): Invalidation[] {
  return compiled
    .filter(({ language }) => language === 'scala' && isScala2)
    .flatMap((caller) => {
      const inputs = (caller.expansions ?? []).flatMap((expansion) => expansion.inputs).map(parseInput);
      const ran = inputs.filter(({ kind }) => kind === 'run').map(({ subject }) => parseMethod(subject).owner);
      return [...new Set(ran.flatMap((owner) => [...graph.producersOf(`${owner}.class`)]))]
        .filter((definer) => !compiled.includes(definer))
        .flatMap((definer) => together(definer, caller, (path) => ({ kind: 'macro-in-same-module', with: path })));
    });
}
