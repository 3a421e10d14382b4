import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { compilerOf, isScala3 } from '../../compilers/coordinates';
import { withUtf8Names } from '../../compilers/locale';
import { SpelterError } from '../../model/errors';
import type { Module } from '../../model/project';
import { stateFolder } from '../../store/layout';
import {
  type Built,
  classpathOf,
  jdkLaunch,
  jdkOf,
  lenientScalacOptions,
  moduleNamed,
  scalaOf,
  sourcesOf,
} from './built-module';
import type { Launch } from './launch';

export interface Documentation {
  module: string;
  ok: boolean;
  /** The first page. */
  index: string;
  /** What the tool printed. */
  output: string;
}

const JAVADOC_TAKES = /^(-encoding|--release|-source|--source|--add-exports|--add-modules)$/;

/** Scaladoc, or Javadoc for a module of Java only. `folder` is by default under `.spelter/`, and is emptied only there. */
export async function writeDocumentation(
  built: Built,
  name: string,
  { folder, signal }: { folder?: string; signal?: AbortSignal },
): Promise<Documentation> {
  const output = folder ?? path.join(stateFolder(built.project.root), 'docs', name);
  if (folder === undefined) fs.rmSync(output, { recursive: true, force: true });
  fs.mkdirSync(output, { recursive: true });
  const { command, args, cwd } = await docLaunch(built, moduleNamed(built.project, name), output);
  return new Promise((resolve, reject) => {
    execFile(
      command,
      args,
      { cwd, env: withUtf8Names(built.env), signal, maxBuffer: Infinity, windowsHide: true },
      (error, out, err) => {
        if (error && typeof error.code !== 'number')
          reject(new SpelterError(`${command} did not run: ${error.message}`));
        else resolve({ module: name, ok: !error, index: path.join(output, 'index.html'), output: out + err });
      },
    );
  });
}

async function docLaunch(built: Built, module: Module, output: string): Promise<Launch> {
  const entries = classpathOf(built, module.name);
  const classpath = entries.join(path.delimiter);
  const sources = sourcesOf(built, module.name);
  const scala = scalaOf(built, module);
  const jdk = jdkOf(built, module, scala);
  if (scala === undefined) {
    const options = module.javacOptions.filter(
      (option, at, all) =>
        JAVADOC_TAKES.test(option) || JAVADOC_TAKES.test(all[at - 1] ?? '') || option === '--enable-preview',
    );
    const classes = sources.filter((source) => path.basename(source) !== 'module-info.java');
    // javadoc can't be told that some folders are one module. On the classpath, it needs no modules.
    const needsFolders =
      module.modulePath?.some(({ name }) => name !== undefined) ||
      module.javacOptions.some((option) => option.startsWith('--patch-module'));
    const isModular = classes.length < sources.length && !needsFolders;
    const paths = isModular ? ['--module-path', entries.slice(1).join(path.delimiter)] : ['-classpath', classpath];
    const encoding = options.includes('-encoding') ? [] : ['-encoding', 'UTF-8'];
    const args = [
      '-quiet',
      '-Xdoclint:none',
      '-windowtitle',
      module.name,
      '-d',
      output,
      ...encoding,
      ...options,
      ...paths,
    ];
    return jdkLaunch(built, module, jdk, 'javadoc', [...args, ...(isModular ? sources : classes)]);
  }
  // Scala 3's tool reads the TASTy in the module's output, and Scala 2's compiles the sources.
  const [tool, main, inputs] = isScala3(scala)
    ? [
        `org.scala-lang:scaladoc_3:${scala}`,
        'dotty.tools.scaladoc.Main',
        ['-project', module.name, ...entries.slice(0, 1)],
      ]
    : [
        compilerOf(scala),
        'scala.tools.nsc.ScalaDoc',
        ['-doc-title', module.name, ...(await lenientScalacOptions(built, module, jdk)), ...sources],
      ];
  const jars = (await built.resolve([tool])).join(path.delimiter);
  return jdkLaunch(built, module, jdk, 'java', [
    '-Xss8m',
    '-cp',
    jars,
    main,
    '-classpath',
    classpath,
    '-d',
    output,
    ...inputs,
  ]);
}
