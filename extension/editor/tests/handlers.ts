import path from 'node:path';
import type { Engine } from '../../engine/engine';
import type { LoadOptions } from '../../project/load-options';
import { lastSuitesOf, withoutDetails } from '../../testing/records';
import { DEFAULT_TIMEOUT_SECONDS, modulesToTest, runTests } from '../../testing/run-tests';
import type { CallOptions, Handlers } from '../engine-protocol';
import { builtForUse } from '../project-tools/built';
import type { Target } from '../target';
import type { TestMethods } from './protocol';

/** Runs on the engine's thread. */
export function testHandlersOf(
  engine: Engine,
  loadOptionsOf: (target: Target, options: CallOptions) => LoadOptions,
): Pick<Handlers, keyof TestMethods> {
  return {
    knownSuites: ({ root }) => lastSuitesOf(root).read() ?? [],
    async test({ patterns, all, ...target }, options) {
      const built = await builtForUse(engine, target, loadOptionsOf(target, options), modulesToTest, options);
      const { suites } = await runTests(built, {
        patterns,
        all,
        jobs: 1,
        timeoutMs: DEFAULT_TIMEOUT_SECONDS * 1000,
        signal: options.signal,
        toolJars: path.join(engine.options.workerFolder, 'tools'),
        onStart: (suite) => options.onProgress?.({ kind: 'suite-started', suite }),
        onEnd: (suite) => options.onProgress?.({ kind: 'suite-ended', suite }),
      });
      return suites.map(withoutDetails);
    },
  };
}
