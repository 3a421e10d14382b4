// Reads flips: small programs with one edit marked in them. See flips/README.md.
import fs from 'node:fs';
import path from 'node:path';
import type { Files } from '../support/project-files';

export interface Flip {
  title: string;
  before: Files;
  after: Files;
}

const FOLDER = path.join(import.meta.dirname, 'flips');
const VERSIONS = { java: undefined, '2.12': '2.12.20', '2.13': '2.13.18', '3.3': '3.3.7', '3.8': '3.8.4' };
const USUAL_LAYOUTS = ['one-module', 'two-modules', 'library'];
const LAYOUTS = [...USUAL_LAYOUTS, 'two-libraries'];

/** Each flip for each of its compilers, in each layout that it doesn't rule out. */
export function allFlips(): Flip[] {
  const texts = fs.readdirSync(FOLDER).filter((name) => name.endsWith('.flips'));
  const blocks = texts.flatMap((name) => fs.readFileSync(path.join(FOLDER, name), 'utf8').split(/^## /m).slice(1));
  return blocks.flatMap((block) => {
    const [heading, ...parts] = block.trim().split(/\n(?=\S)/);
    const [name, setting] = heading.split(': ');
    const words = setting.split(' ');
    const options = words.filter((word) => word.startsWith('-'));
    const sources = parts.map((part) => /^(\S+):[ \n](.*)$/s.exec(part)!.slice(1));
    const named = LAYOUTS.filter((layout) => words.includes(layout));
    return words
      .filter((word) => word in VERSIONS)
      .flatMap((compiler) =>
        (named.length > 0 ? named : USUAL_LAYOUTS).map((layout) => {
          const project = { 'spelter.json': configurationOf(layout, VERSIONS[compiler], options) };
          const [before, after] = ['$1', '$2'].map((side) => ({ ...project, ...filesOf(sources, side, layout) }));
          return { title: `${name} (${compiler}, ${layout})`, before, after };
        }),
      );
  });
}

function configurationOf(layout: string, scala: string | undefined, options: string[]) {
  const reflects = options.includes('-language:experimental.macros');
  const dependencies = reflects ? [`org.scala-lang:scala-reflect:${scala}`] : [];
  const settings = { [scala === undefined ? 'javacOptions' : 'scalacOptions']: options, dependencies };
  const [up, down] = ['up', 'down'].map((folder) => ({ sources: [folder], ...settings }));
  const modules = {
    'one-module': { up },
    'two-modules': { up, down: { ...down, dependsOn: ['up'] } },
    library: { library: { ...up, output: 'up.jar' }, down: { ...down, classpath: ['up.jar'] } },
    'two-libraries': {
      base: { ...up, sources: ['base'], output: 'base.jar' },
      library: { ...up, output: 'up.jar', dependsOn: ['base'] },
      down: { ...down, classpath: ['up.jar', 'base.jar'] },
    },
  }[layout];
  return JSON.stringify({ scala, modules });
}

function filesOf(sources: string[][], side: string, layout: string): Files {
  const files = sources.map(([name, marked], index) => {
    const upper = layout === 'two-libraries' && index === 0 ? 'base' : 'up';
    const folder = layout !== 'one-module' && index === sources.length - 1 ? 'down' : upper;
    return [`${folder}/${name}`, `${marked.replace(/^ {2}/gm, '').replace(/«([^¦]*)¦([^»]*)»/g, side)}\n`];
  });
  return Object.fromEntries(files.filter(([, text]) => text.trim() !== ''));
}
