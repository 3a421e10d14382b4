import type { Invalidation } from '../../model/reason';
import type { Source } from '../../model/source';
import type { Graph } from '../graph';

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
        .flatMap((definer): Invalidation[] => [
          { source: definer.path, reason: { kind: 'macro-in-same-module', with: caller.path } },
          { source: caller.path, reason: { kind: 'macro-in-same-module', with: definer.path } },
        ]);
    });
}
