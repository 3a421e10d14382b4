// The rules on sources that a compiler must see in one run.
import { expect, test } from 'vitest';
import {
  blaming,
  changesOf,
  definer,
  describeRule,
  javaClass,
  member,
  moduleOf,
  referrer,
  scalaClass,
  source,
  waveOf,
} from './builder';

describeRule('defined-twice', 'after-wave', (taken) => {
  const adding = (added, others) =>
    taken(waveOf([added], { changes: changesOf(undefined, added.classes[0]) }), moduleOf([...others, added]));
  const clash = (name: string, one: string, other: string) => ({
    [one]: { kind: 'defined-twice', name, with: other },
    [other]: { kind: 'defined-twice', name, with: one },
  });
  const money = definer(javaClass('shop.Money'));
  const copy = source('Copy.java', { classes: [javaClass('shop.Money')] });

  test('puts two definitions of a class in one wave', () => {
    expect(adding(copy, [money, definer(javaClass('bank.Cash'))])).toEqual(
      clash('shop.Money', 'Copy.java', 'Money.java'),
    );
  });

  test('spares them once they have been in one', () => {
    expect(taken(waveOf([money, copy]), moduleOf([money, copy]))).toEqual({});
  });

  test('finds a top-level definition in two files', () => {
    const holder = (file: string, name: string) =>
      source(`${file}.scala`, {
        classes: [scalaClass(`shop.${file}.package`, [member(name, 'def')], { packageName: 'shop' })],
      });
    expect(adding(holder('New', 'tax'), [holder('Old', 'tax'), holder('Other', 'fee')])).toEqual(
      clash('shop.tax', 'New.scala', 'Old.scala'),
    );
  });

  test('finds a class and a package of one name, whichever came last', () => {
    const [tax, rate] = [definer(javaClass('shop.tax')), definer(javaClass('shop.tax.eu.Rate'))];
    expect(adding(tax, [rate])).toEqual(clash('shop.tax', 'tax.java', 'Rate.java'));
    expect(adding(rate, [tax])).toEqual(clash('shop.tax', 'tax.java', 'Rate.java'));
  });

  test('finds two sources with one product', () => {
    const [one, other] = ['One.java', 'Other.java'].map((path) =>
      source(path, { products: [{ path: 'A$1.class', hash: path }] }),
    );
    expect(taken(waveOf([one]), moduleOf([one, other]))).toEqual(clash('A$1.class', 'One.java', 'Other.java'));
  });
});

describeRule('own-macros', 'after-wave', (taken) => {
  const macros = source('Macros.scala', { products: [{ path: 'shop/Macros$.class', hash: '' }] });
  const callerOf = (input: string) =>
    source('Caller.scala', { expansions: [{ by: 'shop.Macros.impl', line: 2, inputs: [input] }] });
  const caller = callerOf('run shop/Macros$#impl');

  test('puts a Scala 2 macro and a caller in its module in one wave', () => {
    expect(taken(waveOf([caller]), moduleOf([macros, caller], { isScala2: true }))).toEqual({
      'Macros.scala': { kind: 'macro-in-same-module', with: 'Caller.scala' },
      'Caller.scala': { kind: 'macro-in-same-module', with: 'Macros.scala' },
    });
  });

  test('spares Scala 3, a macro of another module, and a wave that had both', () => {
    const foreign = callerOf('run bank/Macros$#impl');
    expect(taken(waveOf([caller]), moduleOf([macros, caller]))).toEqual({});
    expect(taken(waveOf([foreign]), moduleOf([macros, foreign], { isScala2: true }))).toEqual({});
    expect(taken(waveOf([macros, caller]), moduleOf([macros, caller], { isScala2: true }))).toEqual({});
  });
});

describeRule('inference-cycles', 'after-wave', (taken) => {
  /** `object A { val a = B.b }` */
  const inferring = (own: string, from: string) =>
    definer(scalaClass(`shop.${own}`), {
      refers: [`shop.${from}`],
      inferred: [{ name: own.toLowerCase(), line: 1, bodyNames: [from, from.toLowerCase()] }],
    });
  const [a, b, c] = [inferring('A', 'B'), inferring('B', 'C'), inferring('C', 'A')];
  const module = moduleOf([a, b, c, inferring('Onlooker', 'A')]);

  test('takes the sources of a new cycle, and spares one that only rests on it', () => {
    const cycle = (path: string) => ({ kind: 'inference-cycle', name: 'a', with: path });
    expect(taken(waveOf([a]), module)).toEqual({
      'A.scala': cycle('B.scala'),
      'B.scala': cycle('A.scala'),
      'C.scala': cycle('A.scala'),
    });
  });

  test('spares a chain, a body that is as it was, and a cycle that the compiler has seen whole', () => {
    expect(taken(waveOf([a]), moduleOf([a, b, inferring('C', 'D')]))).toEqual({});
    expect(taken(waveOf([a], { earlier: new Map([['A.scala', inferring('A', 'B')]]) }), module)).toEqual({});
    expect(taken(waveOf([a, b, c]), module)).toEqual({});
  });
});

describeRule('implicit-sources', 'before-wave', (taken) => {
  const sources = [
    definer(javaClass('shop.Deep')),
    definer(javaClass('shop.Hidden'), { refers: ['shop.Deep'] }),
    definer(javaClass('shop.User'), { refers: ['shop.Hidden'] }),
    source('Far.java', { refers: ['shop.User'], scope: { packages: ['bank'] } }),
    source('User.scala', { refers: ['shop.Hidden'] }),
    source('package-info.java'),
  ];
  const module = moduleOf(sources, { unselected: new Set(['Deep.java', 'Hidden.java', 'package-info.java']) });

  test('a stale source that is not selected takes the Java sources that need it, up to the first selected one', () => {
    expect(taken({ planned: ['Deep.java'] }, module)).toEqual({
      'Hidden.java': { kind: 'needs-implicit-source', with: 'Deep.java' },
      'User.java': { kind: 'needs-implicit-source', with: 'Hidden.java' },
    });
  });

  test("every Java source of a package needs that package's package-info", () => {
    expect(Object.keys(taken({ planned: ['package-info.java'] }, module))).toEqual([
      'Deep.java',
      'Hidden.java',
      'User.java',
    ]);
  });

  test('spares the users of a selected source', () => {
    expect(taken({ planned: ['User.java'] }, module)).toEqual({});
  });
});

describeRule('macro-definitions', 'after-wave', (taken) => {
  const api = scalaClass('shop.Macros', [member('check', 'def check', { marks: ['macro'] })]);
  const [macros, plain] = [definer(api), definer(scalaClass('shop.Plain'))];
  const sources = [macros, plain, referrer('User.scala', 'shop.Macros', 1), referrer('Other.scala', 'shop.Plain', 1)];

  test("with recompileOnMacroDef, takes all that refer to a compiled macro's class", () => {
    expect(taken(waveOf([macros, plain]), moduleOf(sources, { recompileOnMacroDef: true }))).toEqual({
      'User.scala': { kind: 'refers-to-changed-class', ...blaming(api), because: 'macro' },
    });
  });

  test('spares them without the setting, and when they were in the wave', () => {
    expect(taken(waveOf([macros]), moduleOf(sources))).toEqual({});
    expect(taken(waveOf(sources), moduleOf(sources, { recompileOnMacroDef: true }))).toEqual({});
  });
});
