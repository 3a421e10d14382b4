import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod';
import { messageOf, SpelterError } from '../../model/errors';
import { decodeText } from '../decode-text';
import { contains, portablePath } from '../paths';
import { buildFilesOf } from './build-tools';
import type { ImportRequest, ToolAnswer } from './importer';
import { answerOf, type Target } from './targets';

const texts = z.array(z.string());

/** The part of Bloop's configuration format that says what to compile. */
const bloopFile = z.object({
  project: z.object({
    name: z.string(),
    directory: z.string(),
    sources: texts,
    sourcesGlobs: z.array(z.object({ directory: z.string() })).optional(),
    dependencies: texts,
    classpath: texts,
    classesDir: z.string(),
    resources: texts.optional(),
    scala: z.object({ version: z.string(), options: texts }).optional(),
    java: z.object({ options: texts }).optional(),
    platform: z.object({ classpath: texts.optional() }).optional(),
  }),
});
type BloopProject = z.infer<typeof bloopFile>['project'];

/** Reads what Metals, or a build tool's Bloop plugin, has written. Nothing is run. */
export function importBloop({ root }: ImportRequest): Promise<ToolAnswer> {
  const projects = buildFilesOf('bloop', root, []).map((file) => readProject(root, file));
  // Bloop is told of a project's resources by their place on the classpath of those that use it.
  const resources = new Set(projects.flatMap(({ resources = [] }) => resources));
  return Promise.resolve(
    answerOf({
      targets: projects.map((project) => targetOf(project, (entry) => !resources.has(entry))),
      warnings: projects
        .filter(({ sourcesGlobs = [] }) => sourcesGlobs.length > 0)
        .map(
          ({ name }) =>
            `Module "${name}" includes or excludes sources by pattern, and Spelter compiles all in its folders.`,
        ),
    }),
  );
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

function targetOf(project: BloopProject, isLibrary: (entry: string) => boolean): Target {
  const { name, directory, sources, sourcesGlobs = [], scala } = project;
  const generated = sources.filter((folder) =>
    ['target', 'build', 'out'].some((built) => contains(path.join(directory, built), folder)),
  );
  return {
    id: name,
    name,
    folder: directory,
    sources: [...sources, ...sourcesGlobs.map((glob) => glob.directory)],
    generated: generated.map((folder) => ({ folder, isDeclared: false })),
    resources: project.resources ?? [],
    classpath: project.classpath.filter(isLibrary),
    runtimeClasspath: project.platform?.classpath?.filter(isLibrary),
    outputs: [project.classesDir],
    dependsOn: project.dependencies,
    scala: scala?.version,
    scalacOptions: scala?.options ?? [],
    javacOptions: project.java?.options ?? [],
  };
}
