import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as z from 'zod';
import { version } from '../../../package.json';
import { closure } from '../../model/collections';
import { SpelterError } from '../../model/errors';
import { isWithin } from '../../store/walk';
import { holdsFile } from '../folders';
import { originalsOf } from '../imports/resources';
import { type BuildServer, withBuildServer } from './bsp-connection';
import type { CompilerCall, ImportRequest, ToolAnswer } from './importer';
import { otherJdk } from './tool-jdk';
import { problemOf } from './tool-process';

const identifier = z.object({ uri: z.string() });
const texts = z.array(z.string());
const itemsOf = <T extends z.ZodRawShape>(shape: T) =>
  z.object({ items: z.array(z.object({ target: identifier, ...shape })) });
const jvmData = z.object({ javaHome: z.string().nullish() });

const targetsReply = z.object({
  targets: z.array(
    z.object({
      id: identifier,
      displayName: z.string().nullish(),
      baseDirectory: z.string().nullish(),
      languageIds: texts,
      tags: texts.nullish(),
      dependencies: z.array(identifier),
      dataKind: z.string().nullish(),
      data: jvmData.extend({ scalaVersion: z.string().optional(), jvmBuildTarget: jvmData.nullish() }).nullish(),
    }),
  ),
});
const sourcesReply = itemsOf({ sources: z.array(z.object({ uri: z.string(), generated: z.boolean() })) });
const resourcesReply = itemsOf({ resources: texts });
const optionsReply = itemsOf({ options: texts, classpath: texts, classDirectory: z.string() });
const compileReply = z.object({ statusCode: z.number() });

type BuildTarget = z.infer<typeof targetsReply>['targets'][number];

const COMPILED = 1;
/** For a request that a server need not support. It should refuse one that it doesn't, but may just not answer. */
const OPTIONAL_REPLY_MS = 5 * 60_000;
/** sbt's server is one that doesn't. */
const SBT_JAVAC_REPLY_MS = 3000;

/** Asks the Build Server Protocol server that `.bsp` names, such as Mill's or Scala CLI's. */
export async function importBsp(request: ImportRequest): Promise<ToolAnswer> {
  const { root, isRealBuild } = request;
  const answer = await withBuildServer(request, async (server) => {
    const client = {
      displayName: 'Spelter',
      version,
      bspVersion: '2.1.0',
      capabilities: { languageIds: ['scala', 'java'] },
    };
    await server.ask('build/initialize', { ...client, rootUri: pathToFileURL(root + path.sep).href }, z.unknown());
    await server.tell('build/initialized');
    const targets = (await server.ask('workspace/buildTargets', {}, targetsReply)).targets.filter(isOfProgram);
    const described = await describe(server, targets, request);
    if (!isRealBuild) return described;
    const isCopy = described.calls.some(({ sources }) => sources.some(({ folder }) => isWithin(folder, root)));
    return isCopy ? { ...described, calls: await compile(server, targets, described.calls) } : undefined;
  });
  if (answer) return answer;
  throw new SpelterError(
    "The file in .bsp names this folder by its absolute path, so the build server can't build a copy.",
  );
}

/** The build definition itself comes as a target too. */
function isOfProgram({ dataKind, displayName, languageIds }: BuildTarget): boolean {
  const isDefinition = dataKind === 'sbt' || displayName?.startsWith('mill-build');
  return !isDefinition && languageIds.some((id) => id === 'scala' || id === 'java');
}

async function describe(
  server: BuildServer,
  targets: BuildTarget[],
  { root, env }: ImportRequest,
): Promise<ToolAnswer> {
  const { sources, scalac, javac, resources } = await askAbout(server, targets);
  const itemOf = <T extends { target: { uri: string } }>(reply: { items: T[] } | undefined, { id }: BuildTarget) =>
    reply?.items.find(({ target }) => target.uri === id.uri);
  const compilerOf = (target: BuildTarget) => itemOf(scalac, target) ?? itemOf(javac, target);
  const sourcesOf = (target: BuildTarget, generated: boolean) =>
    (itemOf(sources, target)?.sources ?? [])
      .filter((source) => source.generated === generated)
      .map(({ uri }) => pathOf(uri));
  const folderOf = ({ baseDirectory }: BuildTarget) => (baseDirectory ? pathOf(baseDirectory) : root);
  const destinationOf = (target: BuildTarget) =>
    pathOf(compilerOf(target)?.classDirectory ?? path.join(root, '.bsp', encodeURIComponent(target.id.uri)));
  const upstreamOf = (target: BuildTarget) =>
    closure([target], ({ dependencies }) => targets.filter(({ id }) => dependencies.some(({ uri }) => uri === id.uri)));

  const calls = targets.map((target): CompilerCall => {
    const { id, displayName, data } = target;
    const compiler = compilerOf(target);
    const javaHome = data?.jvmBuildTarget?.javaHome ?? data?.javaHome;
    return {
      name: displayName ?? path.basename(id.uri),
      folder: folderOf(target),
      sources: [...sourcesOf(target, false), ...sourcesOf(target, true)].map((folder) => ({ folder })),
      resources: (itemOf(resources, target)?.resources ?? []).map((uri) => ({ folder: pathOf(uri) })),
      classpath: [...(compiler?.classpath.map(pathOf) ?? []), ...[...upstreamOf(target)].map(destinationOf)],
      destination: destinationOf(target),
      aliases: [],
      scala: data?.scalaVersion,
      scalacOptions: itemOf(scalac, target)?.options ?? [],
      javacOptions: itemOf(javac, target)?.options ?? [],
      javaHome: otherJdk(javaHome && pathOf(javaHome), env),
      test: target.tags?.includes('test') ? {} : undefined,
      problem: compiler ? undefined : `The ${server.name} build server did not tell this module's classpath.`,
    };
  });
  const written = targets.flatMap((target) => sourcesOf(target, false));
  const made = targets.flatMap((target) =>
    [destinationOf(target), ...sourcesOf(target, true)].flatMap((each) => buildFolderAround(each, root, written) ?? []),
  );
  // A server runs its generators when it is asked for the sources. It doesn't tell what they read.
  const steps = targets
    .map((target) => ({
      title: `${server.name}'s generators`,
      folder: folderOf(target),
      outputs: sourcesOf(target, true),
    }))
    .filter(({ outputs }) => outputs.some((output) => holdsFile(output, /./)));
  const hasJava = calls.some((call) => call.sources.some(({ folder }) => holdsFile(folder, /\.java$/)));
  const untold = [!javac && hasJava && "javac's options", !resources && 'resources'].filter((what) => what !== false);
  return {
    calls,
    steps,
    buildFolders: [...new Set(made)].map((folder) => ({ folder })),
    folders: [],
    inputs: [],
    warnings: untold.map((what) => `The ${server.name} build server did not tell ${what}, so Spelter goes without.`),
  };
}

async function askAbout(server: BuildServer, targets: BuildTarget[]) {
  const about = (some: BuildTarget[]) => ({ targets: some.map(({ id }) => id) });
  const ofScala = targets.filter(({ languageIds }) => languageIds.includes('scala'));
  const sources = await server.ask('buildTarget/sources', about(targets), sourcesReply);
  const scalac =
    ofScala.length > 0 ? await server.ask('buildTarget/scalacOptions', about(ofScala), optionsReply) : undefined;
  const resources = await server.askIfSupported(
    'buildTarget/resources',
    about(targets),
    resourcesReply,
    OPTIONAL_REPLY_MS,
  );
  const javacMs = server.name === 'sbt' ? SBT_JAVAC_REPLY_MS : OPTIONAL_REPLY_MS;
  const javac = await server.askIfSupported('buildTarget/javacOptions', about(targets), optionsReply, javacMs);
  return { sources, scalac, javac, resources };
}

/** The outermost folder of the project around something that the server made, of those that hold no written source. */
function buildFolderAround(location: string, root: string, written: string[]): string | undefined {
  if (!isWithin(location, root) || written.some((source) => isWithin(source, location) || isWithin(location, source)))
    return undefined;
  return (
    (path.dirname(location) === root ? undefined : buildFolderAround(path.dirname(location), root, written)) ?? location
  );
}

/** `calls` are those of `targets`, in their order. */
async function compile(server: BuildServer, targets: BuildTarget[], calls: CompilerCall[]): Promise<CompilerCall[]> {
  const failed = new Set<number>();
  for (const [index, { id }] of targets.entries()) {
    const { statusCode } = await server.ask('buildTarget/compile', { targets: [id] }, compileReply);
    if (statusCode !== COMPILED) failed.add(index);
  }
  // A server may run a program with the folders of resources on its classpath, in place of copying them.
  for (const { resources, destination } of calls) {
    for (const [name, file] of originalsOf(resources)) fs.cpSync(file, path.join(destination, name), { force: false });
  }
  const problem = problemOf(server.name, ['The compile failed.']);
  return calls.map((call, index) => (failed.has(index) ? { ...call, problem } : call));
}

function pathOf(uri: string): string {
  return path.resolve(uri.startsWith('file:') ? fileURLToPath(uri) : uri);
}
