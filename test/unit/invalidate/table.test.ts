import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { RULE_NAMES, RULES, RuleSet } from '../../../extension/invalidate/rules';
import {
  blaming,
  edit,
  header,
  javaClass,
  member,
  moduleOf,
  reasonsBySource,
  referrer,
  scalaClass,
  source,
} from './builder';

test('every rule has unit tests at each of its stages', () => {
  const texts = fs
    .readdirSync(import.meta.dirname)
    .map((file) => fs.readFileSync(path.join(import.meta.dirname, file), 'utf8'));
  const tested = [...texts.join('\n').matchAll(/^describeRule\('([\w-]+)', '([\w-]+)'/gm)].map(
    ([, rule, stage]) => `${rule} ${stage}`,
  );
  const stages = RULE_NAMES.flatMap((rule) =>
    Object.entries(RULES[rule]).flatMap(([stage, value]) => (typeof value === 'function' ? `${rule} ${stage}` : [])),
  );
  expect(tested.sort()).toEqual(stages.sort());
});

describe('a rule set', () => {
  const takenBy = (strategy, changes, { graph }) => reasonsBySource(new RuleSet(strategy).onChange(changes, graph));
  const money = javaClass('shop.Money');
  const plus = member('plus', 'Money plus(int)');
  const caller = referrer('Caller.java', 'shop.Money', 1, { uses: [['shop.Money', 'plus', 'method', 7]] });
  const referrers = ['Idle.java', 'Idle.scala'].map((path) => referrer(path, 'shop.Money', 1));
  const uses = { kind: 'uses-changed-name', ...blaming(money), names: ['plus'], line: 7 };
  const refers = (because: string, api = money) => ({ kind: 'refers-to-changed-class', ...blaming(api), because });

  test('gives a source the reason of the first rule that finds it', () => {
    expect(
      takenBy('precise', ...edit(money, javaClass('shop.Money', [header('final class'), plus]), [caller])),
    ).toEqual({
      'Caller.java': { kind: 'header-changed', ...blaming(money), line: 1 },
    });
  });

  test("puts one rule's reasons that have a line before those that have none", () => {
    const classes = ['shop.Implied', 'shop.Spelled'];
    const user = source('User.java', { uses: classes.map((name, index) => [name, 'plus', 'method', index * 7]) });
    const changes = classes.flatMap((name) => edit(javaClass(name), javaClass(name, [plus]), [])[0].classes);
    expect(takenBy('precise', { classes: changes, packages: [] }, moduleOf([user]))).toMatchObject({
      'User.java': [
        { className: 'shop.Spelled', line: 7 },
        { className: 'shop.Implied', line: 0 },
      ],
    });
  });

  test.each([
    ['precise', { 'Caller.java': uses }],
    ['name-hashing', { 'Caller.java': uses, 'Idle.java': refers('java-user') }],
    ['class-level', { 'Caller.java': uses, 'Idle.java': refers('class-level'), 'Idle.scala': refers('class-level') }],
    ['changed-only', {}],
  ])('follows the strategy %s', (strategy, expected) => {
    expect(takenBy(strategy, ...edit(money, javaClass('shop.Money', [plus]), [caller, ...referrers]))).toEqual(
      expected,
    );
  });

  test.each([
    ['implicit', { scope: 'implicit' }],
    ['macro', { marks: ['macro'] }],
  ])('under name-hashing, a changed %s takes every Scala referrer', (because, facts) => {
    const after = scalaClass('shop.Money', [{ ...plus, ...facts }]);
    expect(takenBy('name-hashing', ...edit(scalaClass('shop.Money'), after, referrers))).toEqual({
      'Idle.scala': refers(because, after),
    });
  });

  test('keeps the essential rules under changed-only', () => {
    const module = moduleOf([source('Money.java', { classes: [money] }), caller], {
      unselected: new Set(['Money.java']),
    });
    expect(new RuleSet('changed-only').at('before-wave', { planned: ['Money.java'] }, module)).toEqual([
      { source: 'Caller.java', reason: { kind: 'needs-implicit-source', with: 'Money.java' } },
    ]);
  });
});
