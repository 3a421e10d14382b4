import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { literally } from '../model/patterns';
import type { Environment } from '../model/project';

/** Folders by the names that stand for them in stored text, such as `BASE` in `${BASE}/src`. */
export type NamedRoots = Map<string, string>;

const NAME = /\$\{([A-Z_]*(?:\/\.\.)*)\}/g;

/**
 * The project, the places where build tools keep libraries, and the home folder. For a path under none of them, the
 * folders around the project come last, as `BASE/..` and so on.
 */
export function namedRoots(root: string, env: Environment): NamedRoots {
  const homes = homesOf(env);
  const inHomes = (...folders: string[]) => homes.flatMap((home) => folders.map((folder) => path.join(home, folder)));
  const candidates: Record<string, (string | undefined)[]> = {
    MAVEN_REPOSITORY: [mavenRepositoryIn(env), ...inHomes('.m2/repository')],
    COURSIER_CACHE: [
      env.COURSIER_CACHE,
      env.XDG_CACHE_HOME && path.join(env.XDG_CACHE_HOME, 'coursier/v1'),
      env.LOCALAPPDATA && path.join(env.LOCALAPPDATA, 'Coursier/Cache/v1'),
      ...inHomes('.cache/coursier/v1', 'Library/Caches/Coursier/v1'),
    ],
    GRADLE_USER_HOME: [env.GRADLE_USER_HOME, ...inHomes('.gradle')],
    IVY_HOME: inHomes('.ivy2'),
    SBT_HOME: inHomes('.sbt'),
    HOME: homes,
  };
  const roots: NamedRoots = new Map([['BASE', root]]);
  for (const [name, folders] of Object.entries(candidates)) {
    const found = folders.flatMap((folder) => (folder ? path.resolve(root, folder) : [])).find(isBelowTop);
    if (found !== undefined) roots.set(name, found);
  }
  for (let [name, folder] = ['BASE', root]; path.dirname(folder) !== folder;) {
    [name, folder] = [`${name}/..`, path.dirname(folder)];
    roots.set(name, folder.replace(/[\\/]$/, ''));
  }
  return roots;
}

/** Gives the function that spells each path in a text from the innermost root that holds it. */
export function withNames(roots: NamedRoots): (text: string) => string {
  const names = new Map([...roots].reverse().map(([name, folder]) => [folder, name]));
  const folders = [...names.keys()].filter((folder) => folder !== '').sort((a, b) => b.length - a.length);
  const any = folders.map(literally).join('|');
  // The top of a Unix file system has no text of its own, so there a slash counts if what follows it exists.
  const pattern = new RegExp(
    String.raw`\$(?=\{)|(?<![\p{L}\p{N}_.~*-])(?:${any})(?=$|[\\/:;,"'\n])|(?<=^|[\s:;,="'])(?=(/[\w.-]+)/)`,
    'gu',
  );
  return (text) =>
    text.replace(pattern, (found, first?: string) => {
      if (found === '$') return '${}';
      const name = first === undefined || fs.existsSync(first) ? names.get(found) : undefined;
      return name === undefined ? found : `\${${name}}`;
    });
}

/** The reverse. It throws for a root that this machine lacks. */
export function withFolders(text: string, roots: NamedRoots): string {
  return text.replace(NAME, (_, name: string) => {
    const folder = name === '' ? '$' : roots.get(name);
    if (folder === undefined) throw new Error(`There is no folder for ${name}.`);
    return folder;
  });
}

/** Whether a text has a path that goes by a folder around the project, and so may not have moved with it. */
export function leavesProject(text: string): boolean {
  return text.includes('${BASE/..');
}

/** A JVM takes the account's home folder, whatever `HOME` says. */
function homesOf(env: Environment): string[] {
  const given = env.HOME || env.USERPROFILE || os.homedir();
  try {
    return [given, os.userInfo().homedir];
  } catch {
    return [given];
  }
}

function mavenRepositoryIn({ MAVEN_ARGS = '', MAVEN_OPTS = '' }: Environment): string | undefined {
  return /-Dmaven\.repo\.local=(\S+)/.exec(`${MAVEN_ARGS} ${MAVEN_OPTS}`)?.[1];
}

function isBelowTop(folder: string): boolean {
  return path.dirname(folder) !== folder && fs.existsSync(folder);
}
