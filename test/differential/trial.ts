import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Engine } from '../../extension/engine/engine';
import type { Strategy } from '../../extension/model/project';
import { loadProject } from '../../extension/project/load';
import { differencesBetween, resultOf } from '../support/clean-build';
import { writeFiles, type Files } from '../support/project-files';

export interface Outcome {
  /** A clean build's verdict. */
  compiles: boolean;
  errors: string[];
  differences: string[];
  /** Whether the incremental build compiled a source that had not been edited. */
  rippled: boolean;
}

/** A project on disk that is only ever built incrementally, with its own build cache. */
export class Trial {
  private readonly scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-trial-')));
  private written: Files = {};
  private cleanBuilds = 0;

  constructor(
    private readonly engine: Engine,
    private readonly options: { strategy?: Strategy; cache?: boolean } = {},
  ) {}

  /** Brings the project to `files`, builds it, and compares with a first build of the same text in an empty folder. */
  async step(files: Files): Promise<Outcome> {
    const isFirst = Object.keys(this.written).length === 0;
    const edited = Object.keys(files).filter((file) => files[file] !== this.written[file]);
    const incremental = await this.build('project', this.written, files);
    this.written = files;

    const folder = `clean-${++this.cleanBuilds}`;
    const clean = isFirst ? incremental : await this.build(folder, {}, files);
    fs.rmSync(path.join(this.scratch, folder), { recursive: true, force: true });

    const compiled = incremental.report.modules.flatMap(({ waves }) => waves.flatMap(({ sources }) => sources));
    return {
      compiles: clean.report.ok,
      errors: clean.errors,
      differences: differencesBetween(incremental, clean),
      rippled: compiled.some((source) => !edited.includes(source.path)),
    };
  }

  /** Builds without comparing. */
  async pass(files: Files) {
    await this.build('project', this.written, files);
    this.written = files;
  }

  dispose() {
    fs.rmSync(this.scratch, { recursive: true, force: true });
  }

  private async build(folder: string, before: Files, after: Files) {
    const root = path.join(this.scratch, folder, 'root');
    writeFiles(root, before, after);
    const { strategy, cache = true } = this.options;
    const env = {
      ...process.env,
      SPELTER_BUILD_CACHE: path.join(this.scratch, folder, 'cache'),
      ...((folder !== 'project' || !cache) && { SPELTER_BUILD_CACHE_MB: '0' }),
    };
    const loaded = await loadProject(root, { env });
    // To name a module's jar is to depend on that module. Here the jar is to stand for a library, so that is undone.
    const isLibraryUser = ({ name, classpath }) => name === 'down' && classpath.includes(path.join(root, 'up.jar'));
    const modules = loaded.modules.map((module) => (isLibraryUser(module) ? { ...module, dependsOn: [] } : module));
    const project = { ...loaded, modules };
    const request = { project, env, trigger: 'terminal', strategy } as const;
    // No module depends on this one: they know it only as a jar, which must be there before they are built.
    if (project.modules.some(({ name }) => name === 'library')) {
      const report = await this.engine.build({ ...request, modules: ['library'] });
      // Another try would write its jar while the others are reading it.
      if (!report.ok) return resultOf(root, report);
    }
    return resultOf(root, await this.engine.build(request));
  }
}
