import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { filesUnder } from '../../../extension/store/walk';
import { commandLine, compiledBy, replaceIn } from '../../support/command-line';
import { commitAll, git } from '../../support/git';
import { Built } from './projects';

const FILES = {
  'spelter.json':
    '{ "modules": { "core": { "sources": ["core"], "javacOptions": ["-h", "headers"] }, "app": { "sources": ["app"], "dependsOn": ["core"] } } }',
  'core/Money.java':
    'public class Money { public int plus(int n) { return n; } public int minus(int n) { return -n; } }',
  'core/Adder.java': 'class Adder { long add(Money m) { return m.plus(1); } }',
  'app/Till.java': 'class Till { long add(Money m) { return m.plus(1); } }',
  'app/Taker.java': 'class Taker { long take(Money m) { return m.minus(1); } }',
};
const foretoldBy = ({ edited, causes }) =>
  [...edited.filter(({ how }) => how !== 'deleted'), ...causes.flatMap(({ sources }) => sources)]
    .map((source) => path.basename(source.path))
    .sort();

describe('the estimate of the next build', () => {
  test('names what that build then compiles, from unsaved texts, and leaves no trace', async () => {
    const project = await Built.of(FILES);
    const contents = () => filesUnder(project.root).map((file) => [file, fs.readFileSync(file, 'latin1')]);
    const before = contents();
    const unsaved = {
      'core/Money.java': FILES['core/Money.java'].replace('int plus', 'native void times(); public long plus'),
      'app/Taker.java': 'class Taker { void take(Money m) { m.times(); } }',
    };
    const estimate = await project.estimate(unsaved);
    expect(contents()).toEqual(before);
    expect(estimate.summary).toMatch(/^The next build would compile 2 edited sources and 2 others, of 4, in about /);
    expect(estimate.causes).toMatchObject([{ text: '`Money.plus` changed its return type' }]);
    expect(foretoldBy(estimate)).toEqual(compiledBy(await project.build(unsaved)));
  });

  test('sees a saved edit, and does not hide it from the build', async () => {
    const project = await Built.of(FILES);
    await project.build();
    replaceIn(project.root, 'core/Money.java', '-n', '0 - n');
    fs.rmSync(path.join(project.root, 'app/Taker.java'));
    expect(await project.estimate()).toMatchObject({
      edited: [{ how: 'edited' }, { how: 'deleted' }],
      others: 0,
      caveats: [],
    });
    expect(compiledBy(await project.build())).toEqual(['Money.java']);
    expect((await project.estimate()).edited).toEqual([]);
  });

  test('says that it may be more while a source does not compile', async () => {
    const project = await Built.of(FILES);
    expect((await project.estimate({ 'core/Money.java': 'public class Money {' })).caveats).toEqual([
      "It may be more, as `Money.java` doesn't compile yet.",
    ]);
  });

  test('follows the code that a macro ran, and no other', async () => {
    const tag = `import scala.quoted.*\nobject Tag { inline def of: String = \${ impl }; def impl(using Quotes): Expr[String] = Expr("a"); def idle = "b" }`;
    const project = await Built.of({
      'spelter.json':
        '{ "scala": "3.3.7", "modules": { "lib": { "sources": ["lib"] }, "app": { "sources": ["app"], "dependsOn": ["lib"] } } }',
      'lib/Tag.scala': tag,
      'app/User.scala': 'object User { val tag: String = Tag.of }',
    });
    expect(foretoldBy(await project.estimate({ 'lib/Tag.scala': tag.replace('"b"', '"c"') }))).toEqual(['Tag.scala']);
    const unsaved = { 'lib/Tag.scala': tag.replace('"a"', '"c"') };
    const estimate = await project.estimate(unsaved);
    expect(estimate.causes).toMatchObject([{ text: 'Code in `Tag.impl` changed, which runs at compile time' }]);
    expect(foretoldBy(estimate)).toEqual(compiledBy(await project.build(unsaved)));
  });
});

describe('impact --since', () => {
  const { project, json, run } = commandLine();

  test('tells what a branch costs someone who has built its base', async () => {
    const root = project({
      ...FILES,
      'app/Old.java': 'class Old {}',
      'app/<b>|a`.java': 'class Odd { long n = new Money().plus(1); }',
    });
    commitAll(root);
    await json(root, ['build']);
    git(root, 'checkout', '--quiet', '-b', 'work');
    replaceIn(root, 'core/Money.java', 'int plus', 'long plus');
    fs.rmSync(path.join(root, 'app/Old.java'));
    commitAll(root);
    fs.writeFileSync(path.join(root, 'app/New.java'), 'class New {}');
    const compiled = compiledBy(await json(root, ['build']));

    const estimate = await json(root, ['impact', '--since', 'main']);
    expect(estimate.edited.map(({ path, how }) => `${path} ${how}`).sort()).toEqual([
      'app/New.java added',
      'app/Old.java deleted',
      'core/Money.java edited',
    ]);
    expect(foretoldBy(estimate)).toEqual(compiled);
    const { stdout } = await run(root, ['impact', '--since', 'main', '--markdown']);
    expect(stdout).toContain('| `Money.plus` changed its return type | `core/Money.java` | 3 | about ');
    expect(stdout).toContain('- `` app/<b>|a`.java:1 `` uses `Money.plus`');
    expect((await run(root, ['impact', '--since=--output=x'])).stderr).toContain('give --since a branch or a commit');
  });
});
