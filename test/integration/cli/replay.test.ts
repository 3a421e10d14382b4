import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { decodeSnapshot } from '../../../extension/insight/snapshot';
import { commandLine } from '../../support/command-line';
import { git as gitIn } from '../../support/git';
import { readTree, writeTree } from '../../support/java-tools';

const { run, project } = commandLine();
const repository = project({});
const root = path.join(repository, 'service');
const git = (...args) => gitIn(repository, ...args);
const limits = (max, type = 'int') => ({
  'code/Limits.java': `class Limits { static final int MAX = ${max}; static ${type} size() { return 0; } }`,
});

beforeAll(() => {
  git('init');
  const user = (name, body) => ({ [`code/${name}.java`]: `class ${name} { long n = Limits.${body}; }` });
  const commits = {
    Start: { ...limits(1), ...user('A', 'MAX'), ...user('B', 'MAX'), ...user('C', 'size()') },
    'Raise the limit': limits(2),
    Break: limits('"three"'),
    Widen: limits(3, 'long'),
  };
  for (const [subject, files] of Object.entries(commits)) {
    writeTree(root, files);
    git('add', '.');
    git('commit', '-m', subject);
  }
  writeTree(root, {
    'spelter.json': JSON.stringify({ modules: { main: { sources: ['code'], output: path.join(root, 'classes') } } }),
    'code/A.java': 'unsaved work',
  });
});

test('each commit is built on the side, and the names are ranked by what they cost', async () => {
  const before = readTree(repository);
  const { status, stdout } = await run(root, [
    'replay',
    'HEAD~3..HEAD',
    '--verify',
    '--json',
    '--out',
    '../../replay.html',
  ]);
  const { steps, names } = JSON.parse(stdout);
  expect(steps.map(({ subject, report, differences }) => [subject, report.ok, differences])).toEqual([
    ['Start', true, []],
    ['Raise the limit', true, []],
    ['Break', false, []],
    ['Widen', true, []],
  ]);
  expect(names.map(({ name, sources }) => [name, sources])).toEqual([
    ['MAX', 4],
    ['size', 1],
  ]);
  expect(status).toBe(0);

  expect(new Map([...readTree(repository)].filter(([file]) => !file.includes('.spelter/')))).toEqual(before);
  expect(fs.existsSync(path.join(repository, '../replay.html'))).toBe(true);
  const records = await decodeSnapshot(fs.readFileSync(path.join(root, '.spelter/replay'), 'utf8'));
  expect(records.builds().map(({ outcome }) => outcome)).toEqual(['succeeded', 'failed', 'succeeded', 'succeeded']);
});

test('a range that is none gets a message', async () => {
  expect(await run(root, ['replay', 'nowhere..HEAD'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('bad revision'),
  });
  expect(await run(root, ['replay', 'HEAD..HEAD'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('holds no commit'),
  });
});
