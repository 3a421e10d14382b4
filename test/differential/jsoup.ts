import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { sameFiles, type Files } from '../support/project-files';
import type { Pick, Subject } from './subject';

const SOURCES = 'org.jsoup:jsoup:1.19.1:jar:sources';
/** These are for later versions of Java, and not part of the main build. */
const SKIPPED = /module-info|META-INF|HttpClientExecutor|RequestAuthHandler/;
const MODULE = {
  sources: ['src'],
  dependencies: ['org.jspecify:jspecify:1.0.0'],
  javacOptions: ['-encoding', 'UTF-8', '-proc:none', '-Xlint:deprecation', '-Xmaxwarns', '10000'],
};

const METHOD =
  /^ {4}(?:public |protected )?(?:static )?(?:final )?(?<result>[\w.<>]+) (?<name>\w+)\((?<params>[^()\n]*)\) \{$/gm;
const CLASS = /^(?:public )?(?:abstract )?(?:final )?class (?<name>\w+)(?<parents>[^{<\n]*)\{/gm;
const NARROWER = { Node: 'org.jsoup.nodes.Element', Appendable: 'StringBuilder', CharSequence: 'String', int: 'char' };

type Edit = (files: Files, pick: Pick) => Files;

/** Edits to the text, most of which compile. */
const EDITS: Record<string, Edit> = {
  'change a number': rewriting(
    /(?<head>static final int \w+ = )(?<value>\d+)/g,
    ({ head, value }) => `${head}${+value + 1}`,
  ),
  'change a string': rewriting(/static final String \w+ = "/g, (_, text) => `${text}x`),
  'change a body': rewriting(METHOD, (_, text) => `${text} Thread.yield();`),
  'add a member': rewriting(
    CLASS,
    ({ name }, text, pick) => `${text} public void ${pick(['size', 'get', 'add'])}(${name}[] x) {}`,
  ),
  'add a parent': rewriting(CLASS, ({ parents }, text) =>
    text.replace(/\{$/, `${parents.includes('implements') ? ',' : 'implements'} java.util.RandomAccess {`),
  ),
  'make a class final': rewriting(/^public class /gm, () => 'public final class '),
  'add an enum constant': rewriting(/\benum \w+ \{/g, (_, text) => `${text} Added,`),
  'deprecate a method': rewriting(METHOD, (_, text) => `    @Deprecated ${text.trim()}`),
  'make a method private': rewriting(METHOD, (_, text) => text.replace(/^ {4}(public |protected )?/, '    private ')),
  'declare an exception': rewriting(METHOD, (_, text, pick) =>
    text.replace(/\{$/, `throws ${pick(['IllegalStateException', 'java.io.IOException'])} {`),
  ),
  'retype a result': rewriting(METHOD, ({ result, name }, text) => {
    if (result !== 'void') return text;
    return `${text.replace(' void ', ' int ')} return 0; } ${text.replace(`${name}(`, `${name}Before(`).trim()}`;
  }),
  'add a narrower overload': rewriting(METHOD, ({ params }, text) => {
    const narrowed = params.replace(
      /\b(Node|Appendable|CharSequence|int) /,
      (_, type) => `${NARROWER[type as 'int']} `,
    );
    return narrowed === params ? text : `${text.replace(params, narrowed)} throw new Error(); }\n${text}`;
  }),
  'remove a method': rewriting(/^ {4}public [^\n=]*\) \{\n(?: {8}.*\n)+ {4}\}\n/gm, () => ''),
  'rename a method'(files, pick) {
    const { name } = pick(matchesOf(files, METHOD)).match.groups!;
    return renamed(files, new RegExp(`\\b${name}(?=\\()|(?<=::)${name}\\b`, 'g'), `${name}2`);
  },
  'rename a class'(files, pick) {
    const { name } = pick(matchesOf(files, CLASS)).match.groups!;
    return renamed(files, new RegExp(`\\b${name}\\b`, 'g'), `${name}2`);
  },
  'shadow a class of the JDK'(files, pick) {
    const pkg = pick(['helper', 'nodes', 'parser', 'select']);
    const name = pick(['IllegalStateException', 'IllegalArgumentException', 'UnsupportedOperationException']);
    const constructors = `${name}() {} ${name}(Object message) {} ${name}(String message, Throwable cause) {}`;
    const text = `package org.jsoup.${pkg};\nclass ${name} extends RuntimeException { ${constructors} }\n`;
    return { ...files, [`src/org/jsoup/${pkg}/${name}.java`]: text };
  },
};

/** The sources of a real library, fetched through Maven. */
export function jsoup() {
  const folder = path.resolve(import.meta.dirname, '../../.cache', SOURCES.replaceAll(':', '-'));
  if (!fs.existsSync(folder)) {
    const partial = `${folder}.partial`;
    fs.mkdirSync(partial, { recursive: true });
    const goal = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:unpack';
    execFileSync('mvn', ['-q', '-B', goal, `-Dartifact=${SOURCES}`, '-DoutputDirectory=.'], { cwd: partial });
    fs.renameSync(partial, folder);
  }
  const files: Files = { 'spelter.json': `${JSON.stringify({ modules: { jsoup: MODULE } })}\n` };
  for (const file of (fs.readdirSync(folder, { recursive: true }) as string[]).sort()) {
    if (!file.endsWith('.java') || SKIPPED.test(file)) continue;
    files[`src/${file.replaceAll(path.sep, '/')}`] = fs
      .readFileSync(path.join(folder, file), 'utf8')
      .replaceAll('\r', '');
  }
  return () => subjectOf(files);
}

function subjectOf(files: Files): Subject {
  return {
    files,
    edited(pick) {
      for (;;) {
        const edit = pick(Object.keys(EDITS));
        // Most of the edits that need a certain kind of method are given another.
        for (let attempt = 0; attempt < 20; attempt++) {
          const next = EDITS[edit](files, pick);
          if (!sameFiles(files, next)) return { subject: subjectOf(next), edit };
        }
      }
    },
  };
}

/** Rewrites one match, chosen among those in all sources. */
function rewriting(
  pattern: RegExp,
  rewrite: (groups: Record<string, string>, text: string, pick: Pick) => string,
): Edit {
  return (files, pick) => {
    const { file, match } = pick(matchesOf(files, pattern));
    const [before, after] = [files[file].slice(0, match.index), files[file].slice(match.index + match[0].length)];
    return { ...files, [file]: before + rewrite(match.groups ?? {}, match[0], pick) + after };
  };
}

function matchesOf(files: Files, pattern: RegExp) {
  return Object.entries(files).flatMap(([file, text]) => [...text.matchAll(pattern)].map((match) => ({ file, match })));
}

function renamed(files: Files, pattern: RegExp, name: string): Files {
  return Object.fromEntries(Object.entries(files).map((entry) => entry.map((text) => text.replace(pattern, name))));
}
