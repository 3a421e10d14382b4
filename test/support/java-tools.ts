import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, relative } from 'node:path';
import { afterAll } from 'vitest';

/** Gives a function that makes folders, which are removed after the test file. */
export function scratchFolders() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'spelter-classes-')));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return () => mkdtempSync(join(root, 'case-'));
}

export function javaHome() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'javac'));
  return process.env.JAVA_HOME ?? dirname(dirname(realpathSync(onPath.find(existsSync))));
}

/** Runs a tool of a JDK, with the flags that suit a short run. */
export function tool(name, args, { home = javaHome(), cwd = undefined } = {}) {
  const flags = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Dfile.encoding=UTF-8', '-Dstdout.encoding=UTF-8'];
  const all = [...flags.map((flag) => (name === 'java' ? flag : `-J${flag}`)), ...args];
  return execFileSync(join(home, 'bin', name), all, { cwd, encoding: 'utf8', maxBuffer: 1 << 29, stdio: 'pipe' });
}

export function writeTree(folder, files) {
  for (const [path, content] of files instanceof Map ? files : Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

export function readTree(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath, entry.name)).sort();
  return new Map(paths.map((path) => [relative(folder, path).replaceAll('\\', '/'), readFileSync(path)]));
}

/** Compiles sources in a folder with plain javac, and gives the files that it wrote by their relative paths. */
export function javac(folder, sources, options = []) {
  writeTree(join(folder, 'src'), sources);
  const paths = Object.keys(sources).map((path) => join(folder, 'src', path));
  tool('javac', ['-encoding', 'UTF-8', '-d', join(folder, 'classes'), ...options, ...paths]);
  return readTree(join(folder, 'classes'));
}

/** Sources that between them make javac write nearly every attribute and kind of constant. */
export function zooSources() {
  const tree = readTree(join(import.meta.dirname, '../fixtures/class-files'));
  return Object.fromEntries([...tree].map(([path, bytes]) => [path, bytes.toString()]));
}

/** Numbers below a bound, the same for the same seed. */
export function seededRandom(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** Damages a copy in one to three places, mostly with the values that make the worst counts and lengths. */
export function mutate(bytes, random) {
  const copy = Buffer.from(bytes);
  for (let left = 1 + random(3); left > 0; left--) {
    const at = random(copy.length);
    const kind = random(4);
    if (kind === 0) copy[at] ^= 1 << random(8);
    else if (kind === 1) copy[at] = random(256);
    else copy.fill([0, 0x7f, 0x80, 0xff][random(4)], at, Math.min(copy.length, at + 1 + random(4)));
  }
  return copy;
}
