import fs from 'node:fs';
import path from 'node:path';
import { BUILD_TOOLS, type BuildTool } from '../config-file';
import { filesIn, filesUnder } from '../folders';

interface Tool {
  title: string;
  isIn: (root: string) => boolean;
  /** Build files, by the folder of a module and by the root. They need not exist. */
  ofModule: (folder: string) => string[];
  ofRoot: (root: string) => string[];
}

const named = (folder: string, ...names: string[]) => names.map((name) => path.join(folder, name));
const exists = (files: string[]) => files.some((file) => fs.existsSync(file));
const jsonIn = (root: string, folder: string) => filesIn(path.join(root, folder), /(?<!^bloop\.settings)\.json$/);
const sbtFiles = (folder: string) => [...filesIn(folder, /.\.sbt$/), ...filesIn(path.join(folder, 'lib'), /\.jar$/)];
const sbtDefinition = (root: string) => filesUnder(path.join(root, 'project'), /\.(sbt|scala|java|properties)$/);

const TOOLS: Record<BuildTool, Tool> = {
  sbt: {
    title: 'sbt',
    isIn: (root) => exists(named(root, 'build.sbt', 'project/build.properties')),
    ofModule: sbtFiles,
    ofRoot: (root) => [...sbtDefinition(root), ...named(root, '.sbtopts', '.jvmopts')],
  },
  maven: {
    title: 'Maven',
    isIn: (root) => exists(named(root, 'pom.xml')),
    ofModule: (folder) => named(folder, 'pom.xml'),
    ofRoot: (root) => filesUnder(path.join(root, '.mvn'), /\.(xml|config|properties)$/),
  },
  gradle: {
    title: 'Gradle',
    isIn: (root) => exists(named(root, 'build.gradle', 'build.gradle.kts', 'settings.gradle', 'settings.gradle.kts')),
    ofModule: (folder) => filesIn(folder, /\.gradle(\.kts)?$|^gradle\.(properties|lockfile)$/),
    ofRoot: (root) => [
      ...filesUnder(path.join(root, 'gradle'), /\.(toml|gradle|kts|properties)$/),
      ...named(root, 'buildSrc', 'build-logic').flatMap((folder) => [
        ...filesIn(folder, /\.gradle(\.kts)?$/),
        ...filesUnder(path.join(folder, 'src'), /./),
      ]),
    ],
  },
  bsp: {
    title: 'the build server',
    isIn: (root) => jsonIn(root, '.bsp').length > 0,
    ofModule: (folder) => filesIn(folder, /\.(sbt|mill|mill\.yaml)$|^(build\.sc|project\.scala|pom\.xml)$/),
    ofRoot: (root) => [...jsonIn(root, '.bsp'), ...sbtDefinition(root)],
  },
  bloop: {
    title: 'Bloop',
    isIn: (root) => jsonIn(root, '.bloop').length > 0,
    ofModule: () => [],
    ofRoot: (root) => jsonIn(root, '.bloop'),
  },
};

/** The tools that have a build in a folder, the preferred one first. */
export function toolsIn(root: string): BuildTool[] {
  return BUILD_TOOLS.filter((tool) => TOOLS[tool].isIn(root));
}

export function titleOf(tool: BuildTool): string {
  return TOOLS[tool].title;
}

export function buildFilesOf(tool: BuildTool, root: string, folders: string[]): string[] {
  return [...new Set([...TOOLS[tool].ofRoot(root), ...folders.flatMap(TOOLS[tool].ofModule)])];
}
