import fs from 'node:fs';
import path from 'node:path';
import { digest } from '../classfile/digest';
import { getOrCreate } from '../model/collections';
import { SpelterError } from '../model/errors';
import { waitingFor } from '../model/stopwatch';
import { code, listOf } from '../model/wording';
import { compileBridge } from './bridge';
import { bridgeOf, compilerOf } from './coordinates';
import { compilePlugin, pluginFolderOf } from './plugin';
import { proxyLogins } from './proxies';
import { userCacheFolder } from './user-cache';
import { CompilerCrashed } from './worker';
import type { Launch, Workers } from './workers';

/** A version that can mean another jar tomorrow is remembered only for this long. */
const MOVING = /SNAPSHOT|latest\.|[+[(]/;
const MOVING_MS = 60_000;
const SCALA_ARTIFACT = /org\.scala-lang:scala[\w-]*:(\S+)/;

/** Finds jars by their coordinates. An answer is remembered while its jars exist, so most builds need no JVM for it. */
export class Resolver {
  private readonly known = new Map<string, { jars: string[]; until: number }>();
  private readonly compiling = new Map<string, Promise<void>>();

  constructor(private readonly workers: Workers) {}

  /** The bridge comes first, then the compiler with its dependencies. */
  async compiler(scala: string, launch: Launch): Promise<string[]> {
    const compiler = await this.jars([compilerOf(scala)], launch);
    const { coordinates, isSource } = bridgeOf(scala);
    const [bridge = ''] = await this.jars([coordinates], launch, false);
    return [isSource ? await this.compiledBridge(scala, bridge, compiler, launch) : bridge, ...compiler];
  }

  /** The folder of Spelter's plugin for that compiler. */
  async plugin(scala: string, compiler: string[], launch: Launch): Promise<string> {
    const folder = pluginFolderOf(scala, launch);
    if (fs.existsSync(folder)) return folder;
    await this.compileOnce(folder, scala, launch, () => compilePlugin(scala, compiler, this.workers, launch));
    return folder;
  }

  async jars(dependencies: string[], launch: Launch, transitive = true): Promise<string[]> {
    if (dependencies.length === 0) return [];
    const settings = Object.entries(launch.env).filter(([name]) => /^(COURSIER_|XDG_CACHE_HOME$|HOME$)/.test(name));
    const key = digest(JSON.stringify([dependencies, transitive, settings.sort()]));
    const file = path.join(userCacheFolder(launch.env), 'resolved', `${key}.json`);
    const known = this.known.get(key) ?? { jars: readJars(file), until: Infinity };
    if (known.jars.length > 0 && Date.now() < known.until && known.jars.every((jar) => fs.existsSync(jar))) {
      this.known.set(key, known);
      return known.jars;
    }
    const moving = dependencies.some(mayMove);
    const cause = moving ? 'a version can mean another jar by now' : 'no earlier build had found these jars';
    const jars = await waitingFor(
      launch.stopwatch,
      { name: 'download', subject: listOf(dependencies.map((each) => code(each.split(/:+/)[1] ?? each))), cause },
      () => this.fetch(dependencies, transitive, launch),
    );
    this.known.set(key, { jars, until: moving ? Date.now() + MOVING_MS : Infinity });
    if (!moving) writeJars(file, jars);
    return jars;
  }

  private async compiledBridge(scala: string, sources: string, compiler: string[], launch: Launch): Promise<string> {
    const folder = path.join(
      userCacheFolder(launch.env),
      'bridges',
      `${path.basename(sources, '-sources.jar')}-${scala}`,
    );
    if (fs.existsSync(folder)) return folder;
    const libraries = path.join(this.workers.folder, 'lib');
    const interfaces = fs
      .readdirSync(libraries)
      .filter((name) => /^(compiler|util)-interface-/.test(name))
      .map((name) => path.join(libraries, name));
    await this.compileOnce(folder, scala, launch, () =>
      compileBridge({ scala, sources, compiler, interfaces, folder }, launch),
    );
    return folder;
  }

  private compileOnce(
    folder: string,
    scala: string,
    { stopwatch }: Launch,
    compile: () => Promise<void>,
  ): Promise<void> {
    const wait = { name: 'plugin', subject: `Scala ${scala}`, cause: 'this was its first use here' } as const;
    return waitingFor(stopwatch, wait, () =>
      getOrCreate(this.compiling, folder, () => compile().finally(() => this.compiling.delete(folder))),
    );
  }

  private async fetch(dependencies: string[], transitive: boolean, launch: Launch): Promise<string[]> {
    const unspecific = dependencies.find((coordinates) => /^[^:]+::/.test(coordinates));
    if (unspecific !== undefined) {
      throw new SpelterError(`The dependency ${unspecific} needs a Scala version for its "::". Set "scala".`);
    }
    const { jars, problem } = await this.workers
      .ask('resolve', { dependencies, scala: '2.13', transitive, logins: proxyLogins(launch.env) }, launch)
      .catch((error: unknown) => {
        if (error instanceof CompilerCrashed) return { jars: [], problem: error.message };
        throw error;
      });
    if (problem !== undefined) throw new SpelterError(explain(problem));
    for (const coordinates of dependencies) {
      // To coursier, a classifier's jar is optional.
      const [, name, classifier] = /^([^,]+),classifier=([^,]+)/.exec(coordinates) ?? [];
      if (name === undefined || jars.some((jar) => path.parse(jar).name.endsWith(`-${classifier ?? ''}`))) continue;
      throw new SpelterError(
        `The dependency ${name} has no jar with the classifier "${classifier ?? ''}". Check that.`,
      );
    }
    return jars.filter((jar) => /\.(jar|zip)$/.test(jar));
  }
}

export function mayMove(coordinates: string): boolean {
  return MOVING.test(coordinates);
}

function explain(problem: string): string {
  const lines = problem.split('\n').map((line) => line.trim());
  const missing = lines.flatMap((line) => /^Error downloading (\S+)/.exec(line)?.[1] ?? []);
  const offline = lines.find((line) => /download error|unauthorized|forbidden/i.test(line));
  if (offline !== undefined) {
    const what = missing.join(', ') || 'A dependency';
    return `${what} could not be downloaded (${offline}). Check the name and version, the network, and your proxy or mirror.`;
  }
  const scala = SCALA_ARTIFACT.exec(missing.join(' '));
  if (scala) {
    return `Scala ${scala[1] ?? ''} was not found: no repository has ${scala[0]}. Set "scala" to a released version of 2.12, 2.13 or 3, such as 2.13.18 or 3.3.7.`;
  }
  if (missing.length > 0) {
    return `No repository has the dependency ${missing.join(', ')}. Check its group, name and version, and write "::" after the group of a Scala library.`;
  }
  return `The dependencies could not be resolved: ${lines.slice(0, 3).join(' ')}. Write each as group:name:version.`;
}

function readJars(file: string): string[] {
  try {
    const jars: unknown = JSON.parse(fs.readFileSync(file, 'utf8'));
    return Array.isArray(jars) && jars.every((jar) => typeof jar === 'string') ? jars : [];
  } catch {
    return [];
  }
}

function writeJars(file: string, jars: string[]): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, JSON.stringify(jars));
  } catch {
    // Without the file, the next process asks coursier again.
  }
}
