import type { Invalidation } from '../../model/reason';
import type { Source } from '../../model/source';
import type { Graph } from '../graph';
import { together } from '../together';

/**
 * Scala 2 can't run a macro in the run that compiles it, so a clean build fails where a module calls its own. Apart, the
 * caller would find the macro's class file and pass.
 */
export function callersOfOwnMacros(compiled: Source[], graph: Graph): Invalidation[] {
  return compiled
    .filter(({ language }) => language === 'scala')
    .flatMap((caller) => {
      const classFiles = caller.expansion?.runs.map((method) => `${method.slice(0, method.lastIndexOf('#'))}.class`);
      const definers = new Set(classFiles?.flatMap((file) => [...graph.producersOf(file)]));
      return [...definers]
        .filter((definer) => !compiled.includes(definer))
        .flatMap((definer) => together(definer, caller, (path) => ({ kind: 'macro-in-same-module', with: path })));
    });
}
