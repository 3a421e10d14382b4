import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { rename } from '../archive/sharing';
import { isFolder, isSafeName } from '../archive/entry-names';
import { Jar } from '../archive/jar';
import { SpelterError } from '../model/errors';
import { isScalaBefore } from './coordinates';
import { withUtf8Names } from './locale';
import { platformOptionsOf } from './platform-classes';
import type { Launch } from './workers';

export interface BridgeBuild {
  scala: string;
  /** The jar of the bridge's sources. */
  sources: string;
  compiler: string[];
  /** The jars of `xsbti`, which the bridge implements. */
  interfaces: string[];
  /** Where the result goes. It appears whole or not at all. */
  folder: string;
}

const JVM_OPTIONS = ['-XX:TieredStopAtLevel=1', '-XX:+UseParallelGC', '-Xss8m', '-Dfile.encoding=UTF-8'];

/** Compiles sbt's bridge with one version of scalac, to a folder of classes. */
export async function compileBridge(build: BridgeBuild, { jdk, env, signal, onEvent }: Launch): Promise<void> {
  const { scala, compiler, interfaces, folder } = build;
  onEvent?.({ kind: 'log', text: `Compiling the compiler bridge for Scala ${scala}. This is done once.` });
  fs.mkdirSync(path.dirname(folder), { recursive: true });
  const draft = fs.mkdtempSync(`${folder}.draft-`);
  try {
    const classes = path.join(draft, 'classes');
    const sources = extract(build.sources, path.join(draft, 'sources'), classes);
    if (isScalaBefore(scala, '2.12.1')) useOwnNioFile(path.join(draft, 'sources', 'scala', 'ZincCompat.scala'));
    const classpath = [...compiler, ...interfaces].join(path.delimiter);
    const main = ['-cp', compiler.join(path.delimiter), 'scala.tools.nsc.Main'];
    const scalac = [...main, ...platformOptionsOf(scala, jdk, env), '-nowarn', '-classpath', classpath];
    await new Promise<void>((resolve, reject) => {
      const options = { env: withUtf8Names(env), cwd: draft, signal, windowsHide: true };
      execFile(jdk.tool('java'), [...JVM_OPTIONS, ...scalac, '-d', classes, ...sources], options, (error, out, err) => {
        if (!error) return resolve();
        const said = (out + err).trim().split('\n')[0] || error.message;
        const cure = 'Use a later patch version of Scala, or an older JDK.';
        reject(new SpelterError(`Scala ${scala} on JDK ${jdk.major} could not compile its bridge (${said}). ${cure}`));
      });
    });
    publish(classes, folder);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

/** Gives the sources. The other entries, which register the bridge as a service, go among the classes. */
function extract(file: string, sources: string, classes: string): string[] {
  const jar = Jar.openSync(file);
  fs.mkdirSync(classes);
  const names = [...jar.entries.keys()].filter((name) => !isFolder(name) && isSafeName(name));
  return names.flatMap((name) => {
    const isSource = name.endsWith('.scala');
    const target = path.join(isSource ? sources : classes, name);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(target, jar.read(name));
    return isSource ? target : [];
  });
}

/** Scala has this class from 2.12.1 on. The bridge holds one of its own, which it uses for Scala 2.11. */
function useOwnNioFile(file: string): void {
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('scala.reflect.io.PlainNioFile', 'xsbt.PlainNioFile'));
}

function publish(classes: string, folder: string): void {
  try {
    rename(classes, folder);
  } catch (error) {
    // Another process may have been quicker.
    if (!fs.existsSync(folder)) throw error;
  }
}
