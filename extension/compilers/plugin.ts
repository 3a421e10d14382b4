import fs from 'node:fs';
import path from 'node:path';
import { remove, rename } from '../archive/sharing';
import { shortDigest } from '../classfile/digest';
import { SpelterError } from '../model/errors';
import { isScala3 } from './coordinates';
import { platformOptionsOf } from './platform-classes';
import declarations2 from './plugin/Declarations2.scala?raw';
import declarations3 from './plugin/Declarations3.scala?raw';
import observer from './plugin/Observer.scala?raw';
import plugin2 from './plugin/Plugin2.scala?raw';
import plugin3 from './plugin/Plugin3.scala?raw';
import sourceLog from './plugin/SourceLog.scala?raw';
import symbols from './plugin/Symbols.scala?raw';
import trees2 from './plugin/Trees2.scala?raw';
import trees3 from './plugin/Trees3.scala?raw';
import { userCacheFolder } from './user-cache';
import type { Launch, Workers } from './workers';

const MAIN_CLASS = 'spelter.plugin.SpelterPlugin';
const COMMON = [symbols, sourceLog, observer];
const FOR_SCALA_2 = [plugin2, trees2, declarations2];
const FOR_SCALA_3 = [plugin3, trees3, declarations3];
const DIGEST = shortDigest([...COMMON, ...FOR_SCALA_2, ...FOR_SCALA_3].join()).slice(0, 12);

/** Where Spelter's plugin for one version of scalac lies, once it is compiled. */
export function pluginFolderOf(scala: string, { env }: Launch): string {
  return path.join(userCacheFolder(env), 'plugins', `${scala}-${DIGEST}`);
}

/**
 * The compilers' internals keep their sources compatible far longer than their binaries. So each version compiles the
 * plugin for itself, which also warms it up. The folder appears whole or not at all.
 */
export async function compilePlugin(
  scala: string,
  compiler: string[],
  workers: Workers,
  launch: Launch,
): Promise<void> {
  const folder = pluginFolderOf(scala, launch);
  launch.onEvent?.({ kind: 'log', text: `Compiling Spelter's plugin for Scala ${scala}. This is done once.` });
  fs.mkdirSync(path.dirname(folder), { recursive: true });
  const draft = fs.mkdtempSync(`${folder}.draft-`);
  const write = (name: string, text: string) => {
    fs.mkdirSync(path.dirname(path.join(draft, name)), { recursive: true });
    fs.writeFileSync(path.join(draft, name), text);
    return path.join(draft, name);
  };
  try {
    const texts = [...COMMON, ...(isScala3(scala) ? FOR_SCALA_3 : FOR_SCALA_2)];
    const sources = texts.map((text, index) => write(`sources/Part${index}.scala`, text));
    if (isScala3(scala)) write('descriptor/plugin.properties', `pluginClass=${MAIN_CLASS}\n`);
    else
      write(
        'descriptor/scalac-plugin.xml',
        `<plugin><name>spelter</name><classname>${MAIN_CLASS}</classname></plugin>`,
      );
    const destination = path.join(draft, 'classes');
    fs.mkdirSync(destination);
    const options = optionsForPlugin(scala, compiler, workers, launch);
    const surroundings = { projectCode: [], environment: {} };
    const { outcome, messages } = await workers.ask(
      'scalac',
      { compiler, sources, options, destination, surroundings },
      launch,
    );
    launch.signal?.throwIfAborted();
    if (outcome !== 'succeeded') {
      for (const { span, text } of messages)
        launch.onEvent?.({ kind: 'log', text: `${span.file}:${span.line}: ${text}` });
      const said = messages.find(({ severity }) => severity === 'error')?.text.split('\n')[0] ?? outcome;
      throw new SpelterError(
        `Scala ${scala} could not compile the plugin by which Spelter observes it (${said}). Update Spelter, or use an earlier Scala.`,
      );
    }
    publish(draft, folder);
  } finally {
    remove(draft, { recursive: true });
  }
}

export function optionsForPlugin(scala: string, classpath: string[], workers: Workers, launch: Launch): string[] {
  return [
    ...platformOptionsOf(scala, launch.jdk, launch.env),
    ...(isScala3(scala) ? ['-color:never'] : []),
    '-nowarn',
    '-classpath',
    [...classpath, workers.workerJar, workers.agentJar].join(path.delimiter),
  ];
}

function publish(draft: string, folder: string): void {
  try {
    rename(draft, folder);
  } catch (error) {
    // Another process may have been quicker.
    if (!fs.existsSync(folder)) throw error;
  }
}
