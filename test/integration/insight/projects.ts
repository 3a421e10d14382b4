import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import { Engine, type BuildRequest } from '../../../extension/engine/engine';
import { answererOf } from '../../../extension/insight/answerer';
import { estimateOfTrial } from '../../../extension/insight/estimate';
import { loadProject } from '../../../extension/project/load';
import { recordsOf } from '../../../extension/store/records';

const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-insight-')));
const engine = new Engine({ workerFolder: path.resolve(import.meta.dirname, '../../../dist/worker') });

afterAll(async () => {
  await engine.dispose();
  fs.rmSync(home, { recursive: true, force: true });
});

/** A project on disk, with a cache of its own, that really gets built. */
export class Built {
  readonly root = fs.mkdtempSync(path.join(home, 'project-'));
  readonly env = { ...process.env, SPELTER_BUILD_CACHE: `${this.root}-cache` };

  static async of(files: Record<string, string>) {
    const project = new Built();
    await project.build({ 'spelter.json': '{ "modules": { "main": { "sources": ["src"] } } }', ...files });
    return project;
  }

  /** Writes files, deletes those given as null, and builds. */
  async build(files: Record<string, string | null> = {}, options: Partial<BuildRequest> = {}) {
    for (const [name, text] of Object.entries(files)) {
      const file = path.join(this.root, name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      if (text === null) fs.rmSync(file);
      else fs.writeFileSync(file, text);
    }
    return engine.build({ project: await this.load(), env: this.env, trigger: 'terminal', ...options });
  }

  edit(name: string, before: string, after: string, options?: Partial<BuildRequest>) {
    const text = fs.readFileSync(path.join(this.root, name), 'utf8');
    if (!text.includes(before)) throw new Error(`${name} does not hold ${before}`);
    return this.build({ [name]: text.replace(before, after) }, options);
  }

  async analysis() {
    return engine.analysis(await this.load());
  }

  /** For the edits on disk, and these unsaved texts. */
  async estimate(unsaved: Record<string, string> = {}) {
    const trial = await engine.trial({
      project: await this.load(),
      env: this.env,
      texts: new Map(Object.entries(unsaved)),
    });
    return estimateOfTrial(await this.analysis(), trial, 'The next build');
  }

  get ask() {
    return answererOf(recordsOf(this.root, () => this.analysis()));
  }

  private load() {
    return loadProject(this.root, { env: this.env });
  }
}
