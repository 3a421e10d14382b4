// Writes dist/THIRD-PARTY-NOTICES.md from what dist/ really holds: the packages in its bundles, and the worker's jars.
import fs from 'node:fs';
import path from 'node:path';
import { JARS } from './licences/jars.mjs';
import { root } from './shell.mjs';

const DIST = path.join(root, 'dist');

export function writeNotices() {
  const jars = shippedJars();
  const licences = new Set(jars.flatMap((jar) => [jar, ...(jar.holds ?? [])]).map(({ licence }) => licence));
  const sections = [
    '# Third-party notices',
    'Spelter ships with the following software, each under its own licence.',
    '## Jars of the JVM worker',
    jars.flatMap(linesOfJar).join('\n'),
    ...[...licences]
      .sort()
      .flatMap((licence) => [
        `### ${licence}`,
        fenced(fs.readFileSync(path.join(root, 'scripts/licences', `${licence}.txt`), 'utf8')),
      ]),
    '## Packages in the bundles',
    ...bundledPackages().map(noticeOf).sort(),
  ];
  fs.writeFileSync(path.join(DIST, 'THIRD-PARTY-NOTICES.md'), `${sections.join('\n\n')}\n`);
}

function shippedJars() {
  return filesUnder(path.join(DIST, 'worker'), /(lib|tools)[\\/].*\.jar$/).map((file) => {
    const name = path.basename(file, '.jar');
    const jar = JARS[name] ?? JARS[name.replace(/-\d.*/, '')];
    if (!jar) throw new Error(`The licence of ${name}.jar is not known. Add it to scripts/licences/jars.mjs.`);
    return { name, ...jar };
  });
}

function linesOfJar({ name, holds = [], ...own }) {
  const credit = ({ project, licence, notice = '' }) => `${project}, under ${licence}. ${notice}`.trim();
  const heading = `- \`${name}.jar\`: ${credit(own)}${holds.length > 0 ? ' It holds parts of:' : ''}`;
  return [heading, ...holds.map((inner) => `  - ${credit(inner)}`)];
}

/** A bundle's source map names every file that went into it. */
function bundledPackages() {
  const folders = filesUnder(DIST, /\.map$/).flatMap((map) =>
    JSON.parse(fs.readFileSync(map, 'utf8')).sources.flatMap((source) => {
      const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(source)?.[0];
      return folder ? path.resolve(path.dirname(map), folder) : [];
    }),
  );
  return [...new Set(folders)].filter((folder) => fs.existsSync(path.join(folder, 'package.json')));
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  const text = licenceTextOf(folder);
  if (!license && !text) throw new Error(`${name} is bundled, and states no licence.`);
  return [`### ${name} ${version}`, license, text && fenced(text)].filter(Boolean).join('\n\n');
}

function licenceTextOf(folder) {
  return fs
    .readdirSync(folder)
    .filter((name) => /^(licen[sc]e|notice|copying)/i.test(name))
    .map((name) => fs.readFileSync(path.join(folder, name), 'utf8').replaceAll('\r', ''))
    .join('\n\n');
}

function fenced(text) {
  return `\`\`\`\`text\n${text.trim()}\n\`\`\`\``;
}

function filesUnder(folder, pattern) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => pattern.test(name));
  return names.sort().map((name) => path.join(folder, name));
}
