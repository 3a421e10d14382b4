import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod';
import { closure } from '../../model/collections';
import { messageOf, SpelterError } from '../../model/errors';
import type { Environment } from '../../model/project';
import { storedPath } from '../../store/layout';
import { filesUnder } from '../../store/walk';
import { decodeText } from '../decode-text';
import { holdsFile, SOURCE_FILE } from '../folders';
import { contains, portablePath } from '../paths';
import { buildFilesOf } from './build-tools';
import { type CompileOrder, inOrder } from './compile-order';
import type { CompilerCall, ImportRequest, ToolAnswer } from './importer';
import { narrowedTo, type Picked } from './picked-files';
import { otherJdk } from './tool-jdk';

const texts = z.array(z.string());
const sourcesGlob = z.object({
  directory: z.string(),
  walkDepth: z.number().nullish(),
  includes: texts,
  excludes: texts,
});

/** The part of Bloop's configuration format that says what to compile. */
const bloopFile = z.object({
  project: z.object({
    name: z.string(),
    directory: z.string(),
    sources: texts,
    sourcesGlobs: z.array(sourcesGlob).optional(),
    dependencies: texts,
    classpath: texts,
    classesDir: z.string(),
    resources: texts.optional(),
    tags: texts.optional(),
    scala: z
      .object({ version: z.string(), options: texts, setup: z.object({ order: z.string() }).optional() })
      .optional(),
    java: z.object({ options: texts }).optional(),
    platform: z
      .object({ classpath: texts.optional(), config: z.object({ home: z.string().nullish() }).optional() })
      .optional(),
  }),
});
type BloopProject = z.infer<typeof bloopFile>['project'];

const ORDERS: Record<string, CompileOrder> = { 'java->scala': 'JavaThenScala', 'scala->java': 'ScalaThenJava' };
const GLOB_SYNTAX: Record<string, string> = { '**': '.*', '*': '[^/]*', '?': '[^/]', '[!': '[^' };

/** Reads what Metals, or a build tool's Bloop plugin, has written. Nothing is run. */
export function importBloop({ root, env, isRealBuild }: ImportRequest): Promise<ToolAnswer> {
  if (isRealBuild) {
    throw new SpelterError(
      "Bloop's files name this folder by its absolute path, so Bloop can't build a copy. Import from the tool that wrote them.",
    );
  }
  const projects = buildFilesOf('bloop', root, []).map((file) => readProject(root, file));
  const described = projects.map((project) => {
    const globbed = (project.sourcesGlobs ?? []).map(matchesOf);
    const call = callOf(project, projects, env);
    const sources = [...call.sources, ...globbed.flatMap(({ sets }) => sets)];
    const order = ORDERS[project.scala?.setup?.order ?? ''] ?? 'Mixed';
    return { calls: inOrder(order, { ...call, sources }), inputs: globbed.flatMap(({ inputs }) => inputs) };
  });
  return Promise.resolve({
    calls: described.flatMap(({ calls }) => calls),
    steps: [],
    buildFolders: [],
    folders: [],
    inputs: described.flatMap(({ inputs }) => inputs),
    warnings: projects.flatMap((project) => generatorWarnings(root, project)),
  });
}

function readProject(root: string, file: string): BloopProject {
  try {
    return bloopFile.parse(JSON.parse(decodeText(fs.readFileSync(file)))).project;
  } catch (error) {
    const [issue] = error instanceof z.ZodError ? error.issues : [];
    const cause = issue ? `${issue.path.join('.')}: ${issue.message}` : messageOf(error);
    throw new SpelterError(
      `${portablePath(root, file)} is not a Bloop project (${cause}). Export the build to Bloop again.`,
    );
  }
}

function callOf(project: BloopProject, all: BloopProject[], env: Environment): CompilerCall {
  const { name, directory, sources, scala, platform } = project;
  // Bloop is told of a project's resources by their place on the classpath of those that use it.
  const isResources = (entry: string) => all.some(({ resources }) => resources?.includes(entry));
  const upstream = closure([project], ({ dependencies }) => all.filter((other) => dependencies.includes(other.name)));
  return {
    name,
    folder: directory,
    sources: sources.map((folder) => ({ folder })),
    resources: (project.resources ?? []).map((folder) => ({ folder })),
    classpath: [
      ...project.classpath.filter((entry) => !isResources(entry)),
      ...[...upstream].map(({ classesDir }) => classesDir),
    ],
    runtimeClasspath: platform?.classpath?.filter((entry) => !isResources(entry)),
    destination: project.classesDir,
    aliases: [],
    scala: scala?.version,
    scalacOptions: scala?.options ?? [],
    javacOptions: project.java?.options ?? [],
    javaHome: otherJdk(platform?.config?.home, env),
    test: project.tags?.includes('test') ? { workingFolder: directory } : undefined,
  };
}

/** Java's globs say more than Ant's patterns can, so they are matched here, and again whenever a file comes or goes. */
function matchesOf({ directory, walkDepth, includes, excludes }: z.infer<typeof sourcesGlob>): Picked {
  const [included, excluded] = [includes.map(regexOf), excludes.map(regexOf)];
  const started = Date.now();
  const files = filesUnder(directory).filter((file) => {
    const name = storedPath(directory, file);
    const matches = (regex: RegExp) => regex.test(name);
    return name.split('/').length <= (walkDepth ?? Infinity) && included.some(matches) && !excluded.some(matches);
  });
  return narrowedTo(files, [{ folder: directory }], SOURCE_FILE, started);
}

/** As `FileSystem.getPathMatcher` reads `glob:**.{scala,java}` or `regex:.*`. */
function regexOf(pattern: string): RegExp {
  const translate = (glob: string): string =>
    glob.replace(/\\.|\{[^}]*\}|\*\*?|\?|\[!|[.+^$()|]/g, (token) => {
      if (token.startsWith('{')) return `(?:${token.slice(1, -1).split(',').map(translate).join('|')})`;
      return GLOB_SYNTAX[token] ?? (token.length > 1 ? token : `\\${token}`);
    });
  const body = pattern.startsWith('regex:') ? pattern.slice('regex:'.length) : translate(pattern.replace(/^glob:/, ''));
  try {
    return new RegExp(`^(?:${body})$`);
  } catch {
    throw new SpelterError(
      `A Bloop project has the pattern ${pattern}, which Spelter can't read. Export the build to Bloop again.`,
    );
  }
}

function generatorWarnings(root: string, { name, directory, sources }: BloopProject): string[] {
  return sources
    .filter((folder) => ['target', 'build', 'out'].some((built) => contains(path.join(directory, built), folder)))
    .filter((folder) => holdsFile(folder, SOURCE_FILE))
    .map(
      (folder) =>
        `Module "${name}" has generated sources in ${portablePath(root, folder)}, and Bloop's files name no generator. To have them kept up to date, import from the tool that wrote those files.`,
    );
}
