import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as z from 'zod';
import { version } from '../../../package.json';
import { type BuildServer, withBuildServer, within } from './bsp-connection';
import type { ImportRequest, ToolAnswer } from './importer';
import { answerOf, type Target } from './targets';

const identifier = z.object({ uri: z.string() });
const texts = z.array(z.string());
const itemsOf = <T extends z.ZodRawShape>(shape: T) =>
  z.object({ items: z.array(z.object({ target: identifier, ...shape })) });

const targetsReply = z.object({
  targets: z.array(
    z.object({
      id: identifier,
      displayName: z.string().nullish(),
      baseDirectory: z.string().nullish(),
      languageIds: texts,
      dependencies: z.array(identifier),
      dataKind: z.string().nullish(),
      data: z.object({ scalaVersion: z.string().optional() }).nullish(),
    }),
  ),
});
const sourcesReply = itemsOf({ sources: z.array(z.object({ uri: z.string(), generated: z.boolean() })) });
const resourcesReply = itemsOf({ resources: texts });
const optionsReply = itemsOf({ options: texts, classpath: texts, classDirectory: z.string() });

/** sbt's server never answers some requests, in place of refusing them. */
const OPTIONAL_REPLY_MS = 5000;

/** Asks the Build Server Protocol server that `.bsp` names, such as Mill's or Scala CLI's. It compiles nothing. */
export function importBsp(request: ImportRequest): Promise<ToolAnswer> {
  return withBuildServer(request, async (server) => {
    const client = {
      displayName: 'Spelter',
      version,
      bspVersion: '2.1.0',
      capabilities: { languageIds: ['scala', 'java'] },
    };
    await server.ask(
      'build/initialize',
      { ...client, rootUri: pathToFileURL(request.root + path.sep).href },
      z.unknown(),
    );
    await server.tell('build/initialized');
    return describe(server, request.root);
  });
}

async function describe(server: BuildServer, root: string): Promise<ToolAnswer> {
  const all = (await server.ask('workspace/buildTargets', {}, targetsReply)).targets;
  // The build definition itself comes as a target too.
  const listed = all.filter(
    ({ dataKind, displayName, languageIds }) =>
      dataKind !== 'sbt' &&
      !displayName?.startsWith('mill-build') &&
      languageIds.some((id) => id === 'scala' || id === 'java'),
  );
  const about = (targets: typeof listed) => ({ targets: targets.map(({ id }) => id) });
  const ofScala = listed.filter(({ languageIds }) => languageIds.includes('scala'));
  const sources = await server.ask('buildTarget/sources', about(listed), sourcesReply);
  const scalac =
    ofScala.length > 0 ? await server.ask('buildTarget/scalacOptions', about(ofScala), optionsReply) : undefined;
  const askJavac = server.ask('buildTarget/javacOptions', about(listed), optionsReply);
  const [javac, resources] = await Promise.all([
    ofScala.length < listed.length ? askJavac : within(OPTIONAL_REPLY_MS, askJavac),
    within(OPTIONAL_REPLY_MS, server.ask('buildTarget/resources', about(listed), resourcesReply)),
  ]);

  const targets = listed.map(({ id: { uri }, displayName, baseDirectory, dependencies, data }): Target => {
    const isOwn = ({ target }: { target: { uri: string } }) => target.uri === uri;
    const own = sources.items.find(isOwn)?.sources ?? [];
    const compiler = scalac?.items.find(isOwn) ?? javac?.items.find(isOwn);
    return {
      id: uri,
      name: displayName ?? path.basename(uri),
      folder: baseDirectory ? pathOf(baseDirectory) : root,
      sources: own.map((source) => pathOf(source.uri)),
      generated: own
        .filter(({ generated }) => generated)
        .map((source) => ({ folder: pathOf(source.uri), isDeclared: false })),
      resources: resources?.items.find(isOwn)?.resources.map(pathOf) ?? [],
      classpath: compiler?.classpath.map(pathOf) ?? [],
      outputs: compiler ? [pathOf(compiler.classDirectory)] : [],
      dependsOn: dependencies.map((dependency) => dependency.uri),
      scala: data?.scalaVersion,
      scalacOptions: scalac?.items.find(isOwn)?.options ?? [],
      javacOptions: javac?.items.find(isOwn)?.options ?? [],
    };
  });
  const untold = [!javac && "javac's options", !resources && 'resources'].filter((what) => what !== false);
  return answerOf({
    targets,
    warnings: untold.map((what) => `The ${server.name} build server did not tell ${what}, so Spelter goes without.`),
  });
}

function pathOf(uri: string): string {
  return path.resolve(uri.startsWith('file:') ? fileURLToPath(uri) : uri);
}
