import path from 'node:path';
import type { Engine } from '../engine/engine';

/** The process's one engine, loaded when a command first asks for it. */
export class Engines {
  private engine?: Promise<Engine>;

  /** `installation` is the folder that holds the bundles and the worker. */
  constructor(readonly installation: string) {}

  get(): Promise<Engine> {
    const workerFolder = path.join(this.installation, 'worker');
    return (this.engine ??= import('../engine/engine').then(
      ({ Engine }) => new Engine({ workerFolder, isLongLived: true }),
    ));
  }

  async dispose(): Promise<void> {
    await (await this.engine)?.dispose();
  }
}
