// From the parameters of Surefire to the settings of a module's tests.
import path from 'node:path';
import type { TestSettings } from '../../../model/project';
import { isWithin } from '../../../store/walk';
import type { MavenAnswer, MavenProject, Parameter } from './answer';

const INCLUDES = ['**/Test*', '**/*Test', '**/*Tests', '**/*TestCase'];
const EXCLUDES = ['**/*$*'];

export function testSettingsOf({ folder, surefire }: MavenProject, localRepository: string): TestSettings {
  const named = (name: string) => surefire?.find((parameter) => parameter.name === name);
  const text = (name: string) => named(name)?.value ?? '';
  const pairs = (name: string) => named(name)?.children.map(pairOf) ?? [];
  const listed = (name: string) => named(name)?.children.flatMap(({ value }) => itemsOf(value)) ?? [];
  const properties = [
    ['basedir', folder],
    ['localRepository', localRepository],
    ...pairs('systemProperties'),
    ...pairs('systemPropertyVariables'),
  ];
  const includes = listed('includes').filter((pattern) => !pattern.startsWith('!'));
  const negated = listed('includes').flatMap((pattern) => (pattern.startsWith('!') ? pattern.slice(1) : []));
  const excludes = listed('excludes').length > 0 ? listed('excludes') : EXCLUDES;
  return {
    jvmOptions: [
      ...(text('enableAssertions') === 'false' ? ['-da'] : []),
      ...wordsOf(text('argLine')),
      ...properties.map((pair) => `-D${pair.join('=')}`),
    ],
    environment: Object.fromEntries(pairs('environmentVariables')),
    workingFolder: path.resolve(folder, text('workingDirectory')),
    includes: includes.length > 0 ? includes.map(patternOf) : INCLUDES,
    excludes: surefire ? [...excludes, ...negated].map(patternOf) : ['**'],
    tags: itemsOf(text('groups')),
    excludedTags: itemsOf(text('excludedGroups')),
  };
}

/** An entry in a project's usual build folder is given in the folder that Maven wrote to for this import. */
export function additionalClasspathOf({ folder, surefire }: MavenProject, { buildFolders }: MavenAnswer): string[] {
  const elements = surefire?.find(({ name }) => name === 'additionalClasspathElements')?.children ?? [];
  return elements
    .filter(({ value }) => value !== '')
    .map(({ value }) => {
      const entry = path.resolve(folder, value);
      const found = Object.entries(buildFolders).find(([, usual]) => isWithin(entry, usual));
      return found ? path.join(found[0], path.relative(found[1], entry)) : entry;
    });
}

/** `<a>b</a>`, or `<property><name>a</name><value>b</value></property>`. */
function pairOf({ name, value, children }: Parameter): [string, string] {
  const part = (wanted: string) => children.find((child) => child.name === wanted)?.value;
  return [part('name') ?? name, part('value') ?? value];
}

function itemsOf(text: string): string[] {
  return (text.match(/(?:%regex\[.*?](?=\s*(?:,|$))|[^,])+/g) ?? []).map((item) => item.trim()).filter(Boolean);
}

function wordsOf(line: string): string[] {
  return (line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** Surefire takes sources, class files and qualified names, at any depth. */
function patternOf(given: string): string {
  if (given.startsWith('%regex[')) return given;
  const stem = given.replace(/\.(java|class|\*)$/, '').replace(/[.\\]/g, '/');
  return stem.startsWith('**') ? stem : `**/${stem}`;
}
