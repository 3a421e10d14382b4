import fs from 'node:fs';
import path from 'node:path';
import type { CompileJob } from './job';
import { optionsForPlugin } from './plugin';
import type { Operations } from './protocol';
import sample from './sample/Orders.java?raw';
import type { WarmUp } from './succession';
import type { Launch, Workers } from './workers';

export const JAVAC_WARM_UP: WarmUp = {
  compiler: 'javac',
  rounds: 500,
  run(worker, folder) {
    fs.writeFileSync(path.join(folder, 'Orders.java'), sample);
    return worker.ask('javac', plainJavacRequest([path.join(folder, 'Orders.java')], folder), {});
  },
};

export function plainJavacRequest(sources: string[], destination: string): Operations['javac']['request'] {
  const processors = { path: [], names: [], isolating: [], dormant: [], knownOptions: [] };
  const nothing = { classpath: [], implicitSources: [], resources: {}, stamp: '', declaresMethods: false, processors };
  return { ...nothing, sources, destination, earlier: destination, options: ['-proc:none'] };
}

/** It compiles the sources of Spelter's own plugin, one at a time as edits would. */
export function scalacWarmUp(
  { version, jars, plugin }: NonNullable<CompileJob['scalac']>,
  workers: Workers,
  launch: Launch,
): WarmUp {
  return {
    compiler: plugin,
    rounds: 150,
    run(worker, destination, round) {
      const names = fs.readdirSync(path.join(plugin, 'sources'));
      const sources = [path.join(plugin, 'sources', names[round % names.length] ?? '')];
      const options = optionsForPlugin(version, [path.join(plugin, 'classes'), ...jars], workers, launch);
      const surroundings = { projectCode: [], environment: {} };
      return worker.ask('scalac', { compiler: jars, plugin, sources, options, destination, surroundings }, {});
    },
  };
}
