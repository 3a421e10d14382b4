import fs from 'node:fs';
import path from 'node:path';
import type { BuildRequest, Engine } from '../engine/engine';
import { sameProduct } from '../engine/verify-product';
import type { Ask } from '../insight/answers';
import { declarationLine } from '../insight/declaration';
import { estimateOfTrial } from '../insight/estimate';
import { nameCostsOf } from '../insight/impact';
import { answer } from '../inspect/answers';
import { surroundingsAt } from '../inspect/surroundings';
import type { Module } from '../model/project';
import type { ProjectAnalysis } from '../model/source';
import { Stopwatch } from '../model/stopwatch';
import { verifyAgainstTool } from '../project/against-tool/verify';
import { loadProject, type LoadedProject } from '../project/load';
import type { LoadOptions } from '../project/load-options';
import { setDismissed } from '../store/dismissed';
import { basesOf } from '../store/file-set';
import { listBuilds, readBuild } from '../store/history';
import { STATE_FOLDER } from '../store/layout';
import { digestOf } from './build-digest';
import type { BuildOptions, CallOptions, Handlers, ModuleStructure } from './engine-protocol';
import { answererOf } from './explorer/answerer';
import { toolHandlersOf } from './project-tools/handlers';
import type { Target } from './target';
import { testHandlersOf } from './tests/handlers';

/** What has been read of a project's saved state. It holds until that state or the project changes. */
interface Reading {
  analysis: () => Promise<ProjectAnalysis>;
  ask: Ask;
}

/** More edited sources than this, as after a checkout, take about as long to try as to build. */
const MAX_TRIED = 20;

/** The far side of `EngineClient`. Runs on the engine's thread. */
export function handlersOf(engine: Engine): Handlers {
  const readings = new Map<string, Reading>();

  function readingOf(target: Target): Reading {
    let loading: Promise<ProjectAnalysis> | undefined;
    const analysis = () => (loading ??= load(engine, target).then((project) => engine.analysis(project)));
    const reading = readings.get(target.root) ?? { analysis, ask: answererOf(target, analysis) };
    readings.set(target.root, reading);
    return reading;
  }

  return {
    ...toolHandlersOf(engine, (target, options) => loadOptionsOf(engine, target, options)),
    ...testHandlersOf(engine, (target, options) => loadOptionsOf(engine, target, options)),
    async structure(target, options) {
      const { origin, modules } = await load(engine, target, options);
      const buildFiles = [...origin.files, ...(origin.sets ?? []).flatMap(basesOf)];
      return { origin: origin.kind, buildFiles, modules: modules.map(structureOf) };
    },
    async warmUp(target, options) {
      engine.warmUp(await load(engine, target, options), target.env);
      return null;
    },
    async build(params, options) {
      return digestOf(await engine.build(await requestOf(engine, params, options)));
    },
    async verify(params, options) {
      const request = await requestOf(engine, params, options);
      const loadOptions = loadOptionsOf(engine, params, options);
      const { build, differences, against } = params.againstTool
        ? await verifyAgainstTool(request.project, loadOptions, () => engine.build(request), sameProduct)
        : await engine.verify(request);
      return { build: digestOf(build), differences, against };
    },
    async clean(target, options) {
      await engine.clean(await load(engine, target, options));
      return null;
    },
    history({ root }) {
      readings.delete(root);
      const builds = listBuilds(root);
      // A clean keeps the history, whose newest build then no longer describes the project.
      const isBuilt = fs.existsSync(path.join(root, STATE_FOLDER, 'modules'));
      const latest = isBuilt && builds[0] ? readBuild(root, builds[0].id) : undefined;
      return { builds, latest: latest && digestOf(latest) };
    },
    ask({ question, ...target }) {
      return readingOf(target).ask(question);
    },
    async costs({ source, text, ...target }) {
      const lines = text.split(/\r\n?|\n/);
      return nameCostsOf(await readingOf(target).analysis(), { kind: 'source', path: source })
        .map(({ className, name, sources, ms }) => ({
          className,
          name,
          sources,
          ms,
          line: declarationLine(lines, className, name),
        }))
        .filter(({ line, sources }) => line > 0 && sources > 0);
    },
    async estimate({ unsaved, ...target }) {
      const project = await load(engine, target);
      const trial = await engine.trial({ project, env: target.env, texts: new Map(unsaved), limit: MAX_TRIED });
      return estimateOfTrial(await readingOf(target).analysis(), trial, 'The next build');
    },
    dismiss({ root, id, isDismissed }) {
      setDismissed(root, id, isDismissed);
      readings.delete(root);
      return null;
    },
    inspect({ root, env, question }) {
      if (root === undefined) return answer(question, env);
      return answer(question, env, () =>
        surroundingsAt(root, env, async () => [await load(engine, { root, env }), engine]),
      );
    },
    async dispose() {
      await engine.dispose();
      return null;
    },
  };
}

/** A view must not start a generator. That waits for a build, which shows its progress and can be cancelled. */
function load(engine: Engine, target: Target, options: CallOptions = {}): Promise<LoadedProject> {
  return loadProject(target.root, { ...loadOptionsOf(engine, target, options), isForView: true });
}

function loadOptionsOf(engine: Engine, { env }: Target, { signal, onProgress }: CallOptions): LoadOptions {
  return {
    env,
    signal,
    toolJars: path.join(engine.options.workerFolder, 'tools'),
    staysWarm: true,
    resolve: (dependencies) => engine.resolve({ dependencies, env, onEvent: onProgress }),
    onProgress: (text) => onProgress?.({ kind: 'loading', text }),
    onImported: (text) => onProgress?.({ kind: 'log', text }),
  };
}

async function requestOf(
  engine: Engine,
  params: Target & BuildOptions,
  options: CallOptions,
): Promise<BuildRequest & { project: LoadedProject }> {
  const { env, trigger, modules, strategy, rebuild } = params;
  const stopwatch = new Stopwatch(params.askedAt);
  const startMs = stopwatch.offsetOf(params.startedAt ?? 0);
  stopwatch.note({ name: 'lock', cause: 'Spelter was still at work on an earlier request', startMs: 0 }, startMs);
  stopwatch.note({ name: 'start', startMs });
  const onImporting = () => engine.warmUpJavac(params.root, env);
  const project = await loadProject(params.root, {
    ...loadOptionsOf(engine, params, options),
    onImporting,
    stopwatch,
    modules: modules ?? [],
  });
  return {
    project,
    env,
    trigger,
    modules,
    strategy,
    rebuild,
    stopwatch,
    signal: options.signal,
    onEvent: options.onProgress,
  };
}

function structureOf({ name, scala, dependsOn, sources, resources, resourceSets = [] }: Module): ModuleStructure {
  const folders = new Set([...sources, ...resources, ...resourceSets.flatMap(basesOf)]);
  return { name, scala, dependsOn, folders: [...folders].filter((folder) => fs.existsSync(folder)) };
}
