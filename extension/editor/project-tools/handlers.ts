import fs from 'node:fs';
import type { Engine } from '../../engine/engine';
import { answererOf } from '../../insight/answerer';
import type { Ask } from '../../insight/answers';
import { decodeSnapshot } from '../../insight/snapshot';
import { SpelterError } from '../../model/errors';
import { readImport } from '../../project/imports/records';
import { toolsIn } from '../../project/importers/build-tools';
import { initProject } from '../../project/init';
import { loadProject } from '../../project/load';
import type { LoadOptions } from '../../project/load-options';
import { replayFileOf } from '../../project/replay-file';
import { modulesToRun } from '../../project/tools/built-module';
import { consoleLaunch } from '../../project/tools/console';
import { writeDocumentation } from '../../project/tools/doc';
import { mainClassesOf, runLaunch } from '../../project/tools/run';
import { nextChange } from '../../project/zinc/follow';
import { stampOfAnalyses, ZincHistory } from '../../project/zinc/zinc-history';
import { recordsOfZinc } from '../../project/zinc/zinc-records';
import type { CallOptions, Handlers } from '../engine-protocol';
import type { Target } from '../target';
import { builtForUse } from './built';
import type { ToolMethods, Use } from './protocol';

/** Runs on the engine's thread. */
export function toolHandlersOf(
  engine: Engine,
  loadOptionsOf: (target: Target, options: CallOptions) => LoadOptions,
): Pick<Handlers, keyof ToolMethods> {
  const histories = new Map<string, ZincHistory>();
  const guests = new Map<string, Ask>();
  const load = (target: Target, options: CallOptions) => loadProject(target.root, loadOptionsOf(target, options));

  const built = (target: Use, module: string, options: CallOptions) =>
    builtForUse(engine, target, loadOptionsOf(target, options), (project) => modulesToRun(project, module), options);

  function showZinc(history: ZincHistory): void {
    histories.set(history.root, history);
    guests.set(`zinc ${history.root}`, answererOf(recordsOfZinc(history)));
  }

  return {
    init: (target, options) => initProject(target.root, loadOptionsOf(target, options)),
    buildTools: ({ root, env }) => ({ tools: toolsIn(root), current: readImport(root, env)?.tool }),
    async import({ tool, ...target }, options) {
      const { origin, modules } = await loadProject(target.root, { ...loadOptionsOf(target, options), reimport: tool });
      return { origin: origin.kind, modules: modules.length };
    },
    mainClasses: async (target, options) => mainClassesOf(await engine.analysis(await load(target, options))),
    runLaunch: async ({ main, args, ...target }, options) =>
      runLaunch(await built(target, main.module, options), main, args),
    consoleLaunch: async ({ module, ...target }, options) =>
      consoleLaunch(await built(target, module, options), module),
    doc: async ({ module, ...target }, options) =>
      writeDocumentation(await built(target, module, options), module, { signal: options.signal }),
    readZinc({ root, locations }) {
      const history = new ZincHistory(root);
      const stamp = stampOfAnalyses(locations.at(-1) ?? root);
      for (const location of locations) history.read(location);
      showZinc(history);
      return { stamp };
    },
    async followZinc({ root, location, stamp: since }, { signal }) {
      const stamp = await nextChange(location, since, signal);
      const history = histories.get(root);
      try {
        if (history?.read(location)) showZinc(history);
      } catch (error) {
        // After a `clean` there is nothing to read until the next compile.
        if (!(error instanceof SpelterError)) throw error;
      }
      return { stamp };
    },
    async readReplay({ root }) {
      const file = replayFileOf(root);
      const records = await decodeSnapshot(fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '').catch(() => {
        throw new SpelterError('There is no replay to open. Run "spelter replay HEAD~20..HEAD" in a terminal first.');
      });
      guests.set(`replay ${root}`, answererOf(records));
      return null;
    },
    askGuest({ root, guest, question }) {
      const ask = guests.get(`${guest} ${root}`);
      if (!ask) throw new SpelterError('These builds are no longer loaded. Open them again from the command palette.');
      return ask(question);
    },
  };
}
