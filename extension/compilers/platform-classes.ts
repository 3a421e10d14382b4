import fs from 'node:fs';
import path from 'node:path';
import { rename } from '../archive/sharing';
import { writeJar } from '../archive/write-jar';
import { RuntimeImage } from '../archive/runtime-image';
import { shortDigest } from '../classfile/digest';
import type { Environment } from '../model/project';
import { isScalaBefore } from './coordinates';
import type { Jdk } from './jdk';
import { userCacheFolder } from './user-cache';

/** Scala 2.12.0 finds the JDK's classes only in a jar, and JDK 8 was the last to have one. So one is made, once. */
export function platformOptionsOf(scala: string, jdk: Jdk, env: Environment): string[] {
  if (!isScalaBefore(scala, '2.12.1') || jdk.major < 9) return [];
  const jar = path.join(userCacheFolder(env), 'platforms', `${jdk.version}-${shortDigest(jdk.home)}.jar`);
  if (!fs.existsSync(jar)) {
    const image = new RuntimeImage(jdk.home);
    const classes = new Map<string, Uint8Array>();
    for (const module of image.modules.filter((name) =>
      /^(java\.|jdk\.(unsupported|httpserver|management|net)$)/.test(name),
    )) {
      const names = [...image.classesOf(module).keys()].filter((name) => name !== 'module-info.class');
      image.readEach(module, names, (bytes, name) => void classes.set(name, Buffer.from(bytes)));
    }
    const draft = `${jar}.${process.pid}`;
    writeJar(draft, classes);
    rename(draft, jar);
  }
  return ['-javabootclasspath', jar];
}
