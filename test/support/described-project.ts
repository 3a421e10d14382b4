// Projects that are handed to the engine as an importer would describe them.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect, onTestFinished } from 'vitest';
import { Engine } from '../../extension/engine/engine';
import type { Module, Project } from '../../extension/model/project';
import type { BuildReport } from '../../extension/model/report';
import { chooseMainClass, mainClassesOf, runLaunch } from '../../extension/project/tools/run';
import { moduleLayout, STATE_FOLDER } from '../../extension/store/layout';
import { WORKER_FOLDER } from '../scenarios/runner';
import { readTree } from './java-tools';
import { type Files, writeFiles } from './project-files';

const LISTS = [
  'resources',
  'dependencies',
  'classpath',
  'dependsOn',
  'scalacOptions',
  'javacOptions',
  'compilerPlugins',
];

/** Gives a function that makes projects. Those of one test file share an engine. */
export function describedProjects() {
  const engine = new Engine({ workerFolder: WORKER_FOLDER });
  afterAll(() => engine.dispose());
  return (files: Files) => new DescribedProject(engine, files);
}

/** Each compiled source with the kind of its first reason. */
export function reasonsIn({ modules }: BuildReport): Record<string, string> {
  const sources = modules.flatMap(({ waves }) => waves).flatMap((wave) => wave.sources);
  return Object.fromEntries(sources.toReversed().map(({ path, reasons }) => [path, reasons[0].kind]));
}

export function errorsIn({ diagnostics }: BuildReport): string {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return errors.map(({ path, message }) => `${path}: ${message}`).join('\n');
}

class DescribedProject {
  readonly root: string;
  readonly env: NodeJS.ProcessEnv;
  /** By name, in build order. A module's sources are by default in the folder of its name. */
  modules: Record<string, Partial<Module>> = {};

  constructor(
    readonly engine: Engine,
    files: Files,
  ) {
    const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-described-')));
    onTestFinished(() => fs.rmSync(scratch, { recursive: true }));
    this.root = path.join(scratch, 'project');
    this.env = { ...process.env, SPELTER_BUILD_CACHE: path.join(scratch, 'cache') };
    writeFiles(this.root, {}, files);
  }

  get project(): Project {
    const blank = Object.fromEntries(LISTS.map((list) => [list, []]));
    const modules = Object.entries(this.modules).map(
      ([name, module]) => ({ ...blank, name, sources: [this.at(name)], transitive: false, ...module }) as Module,
    );
    return { root: this.root, modules, settings: { strategy: 'precise' }, warnings: [] };
  }

  at(file: string) {
    return path.join(this.root, file);
  }

  out(module: string) {
    return this.modules[module]?.output ?? moduleLayout(this.at(STATE_FOLDER), module).output;
  }

  productsOf(module: string) {
    return [...readTree(this.out(module)).keys()];
  }

  /** Makes the edits, where `null` deletes, and builds. Whether it passes or not, a clean build must agree. */
  async build(edits: Record<string, string | null> = {}, modules?: string[]) {
    for (const [file, text] of Object.entries(edits)) {
      if (text === null) fs.rmSync(this.at(file));
      else writeFiles(this.root, {}, { [file]: text });
    }
    const request = { project: this.project, env: this.env, trigger: 'terminal', modules } as const;
    const { build, differences } = await this.engine.verify(request);
    expect(differences).toEqual([]);
    return build;
  }

  /** The same for a build that must pass. Gives what it compiled, and why. */
  async compile(edits: Record<string, string | null> = {}) {
    const report = await this.build(edits);
    expect(errorsIn(report)).toBe('');
    return reasonsIn(report);
  }

  /** What `spelter run` prints. */
  async run(main?: string) {
    const { project, env, engine } = this;
    const report = await engine.build({ project, env, trigger: 'terminal' });
    const analysis = await engine.analysis(project);
    const built = { project, report, analysis, env, resolve: (dependencies) => engine.resolve({ dependencies, env }) };
    const chosen = chooseMainClass(mainClassesOf(analysis, main), main);
    const { command, args, cwd } = runLaunch(built, chosen, [], ['-XX:TieredStopAtLevel=1']);
    const { stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8' });
    return (stdout + stderr).trim();
  }
}
