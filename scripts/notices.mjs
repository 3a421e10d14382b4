// Writes dist/THIRD-PARTY-NOTICES.md from what dist/ really holds: the packages in its bundles, and the worker's jars.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './shell.mjs';

const DIST = path.join(root, 'dist');

/** By artifact. These jars carry no licence file, so this repeats their POMs. A jar that isn't here stops packaging. */
const JARS = {
  'compiler-interface': { project: 'Zinc', licence: 'Apache-2.0' },
  'util-interface': { project: 'sbt', licence: 'Apache-2.0' },
  gson: { project: 'Gson', licence: 'Apache-2.0' },
  error_prone_annotations: { project: 'Error Prone', licence: 'Apache-2.0' },
  'slf4j-api': { project: 'SLF4J, copyright QOS.ch', licence: 'MIT' },
  'slf4j-nop': { project: 'SLF4J, copyright QOS.ch', licence: 'MIT' },
  interface: {
    project: 'coursier',
    licence: 'Apache-2.0',
    holds:
      'the Scala library, scala-xml, Apache Commons Codec, Compress, IO and Lang, Apache Tika, Plexus, Jansi, jsoup, ' +
      'jsoniter-scala, fastparse, sourcecode, directories-jvm, XZ for Java and zstd-jni',
  },
};

export function writeNotices() {
  const sections = [
    '# Third-party notices',
    'Spelter ships with the following software, each under its own licence.',
    '## Jars of the JVM worker',
    jars().join('\n'),
    '### Apache-2.0',
    fenced(licenceTextOf(path.join(root, 'node_modules/typescript'))),
    '### MIT',
    fenced(/Permission is.*/s.exec(fs.readFileSync(path.join(root, 'LICENSE'), 'utf8'))[0]),
    '## Packages in the bundles',
    ...bundledPackages().map(noticeOf).sort(),
  ];
  fs.writeFileSync(path.join(DIST, 'THIRD-PARTY-NOTICES.md'), `${sections.join('\n\n')}\n`);
}

function jars() {
  return filesUnder(path.join(DIST, 'worker'), /lib[\\/].*\.jar$/).map((file) => {
    const name = path.basename(file);
    const jar = JARS[name.replace(/-\d.*/, '')];
    if (!jar) throw new Error(`The licence of ${name} is not known. Add it to scripts/notices.mjs.`);
    const inside = jar.holds ? ` It holds, under their own licences, parts of ${jar.holds}.` : '';
    return `- \`${name}\`: ${jar.project}. ${jar.licence}.${inside}`;
  });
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
