// The rules on a class that has changed, and on its members.
import { describe, expect, test } from 'vitest';
import { CASES, CONSTRUCTOR, EXPORTS, FIELDS, LAYOUT } from '../../../extension/model/api';
import { IN_SCOPE } from '../../../extension/model/uses';
import {
  blaming,
  definer,
  describeRule,
  edit,
  header,
  javaClass,
  member,
  referrer,
  scalaClass,
  source,
} from './builder';

describeRule('headers', 'change', (taken) => {
  const job = javaClass('shop.Job');
  const finalJob = javaClass('shop.Job', [header('final class')]);
  const user = referrer('User.java', 'shop.Job', 4);
  const searcher = source('Searcher.scala', { scope: { classes: ['shop.Job'] } });

  test('takes whoever refers to the class, at the line that names it', () => {
    expect(taken(...edit(job, finalJob, [user, referrer('Other.java', 'shop.Cart', 2)]))).toEqual({
      'User.java': { kind: 'header-changed', ...blaming(job), line: 4 },
    });
  });

  test('takes whoever refers to a subclass, and names that', () => {
    const batch = definer(javaClass('shop.Batch', [], { parents: ['shop.Job'] }));
    const found = taken(...edit(job, finalJob, [batch, referrer('User.java', 'shop.Batch', 9)]));
    expect(found['User.java']).toEqual({ kind: 'header-changed', ...blaming(job), line: 9, via: 'shop.Batch' });
  });

  test('takes a source that only searched the class when the parents change, and not otherwise', () => {
    const child = javaClass('shop.Job', [header('class extends shop.Task')], { parents: ['shop.Task'] });
    expect(taken(...edit(job, child, [searcher]))).toEqual({
      'Searcher.scala': { kind: 'header-changed', ...blaming(job), line: 0 },
    });
    expect(taken(...edit(job, finalJob, [searcher]))).toEqual({});
  });

  test('says that a class is gone', () => {
    expect(taken(...edit(job, undefined, [user]))).toEqual({
      'User.java': { kind: 'class-removed', ...blaming(job), line: 4 },
    });
  });

  test('spares everyone a change of a member', () => {
    expect(taken(...edit(job, javaClass('shop.Job', [member('run', 'void run()')]), [user]))).toEqual({});
  });

  test("spares Java what doesn't show in a Scala class's class file", () => {
    const bytecode = header('class Job', { scope: 'bytecode' });
    const [open, sealed] = ['class', 'sealed class'].map((text) => scalaClass('shop.Job', [header(text), bytecode]));
    expect(taken(...edit(open, sealed, [user, referrer('User.scala', 'shop.Job', 6)]))).toEqual({
      'User.scala': { kind: 'header-changed', ...blaming(open), line: 6 },
    });
  });
});

describeRule('used-names', 'change', (taken) => {
  const moneyWith = (...members) => javaClass('shop.Money', members);
  const plus = member('plus', 'Money plus(int)');
  const money = moneyWith(plus);
  const changed = moneyWith(member('plus', 'Money plus(long)'));
  const caller = source('Caller.java', { uses: [['shop.Money', 'plus', 'method', 7]] });
  const usesPlus = (line: number) => ({ kind: 'uses-changed-name', ...blaming(money), names: ['plus'], line });

  test.each([
    ['has changed', changed],
    ['has gone', moneyWith()],
    ['has gained an overload', moneyWith(plus, member('plus', 'Money plus(Money)'))],
  ])('takes the caller of a method that %s, at the call', (_, after) => {
    expect(taken(...edit(money, after, [caller]))).toEqual({ 'Caller.java': usesPlus(7) });
  });

  test('spares the users of other members, and of namesakes', () => {
    const others = [
      source('OtherMember.java', { uses: [['shop.Money', 'minus', 'method', 3]] }),
      referrer('OtherClass.java', 'shop.Money', 1, { uses: [['shop.Weight', 'plus', 'method', 3]] }),
      referrer('Package.java', 'shop.Money', 1, { uses: [['shop', 'plus', 'package', 3]] }),
      referrer('BareName.java', 'shop.Money', 1, { uses: [[IN_SCOPE, 'plus', 'method', 3]] }),
      source('Field.java', { uses: [['shop.Money', 'plus', 'field', 3]] }),
    ];
    expect(taken(...edit(money, changed, [caller, ...others]))).toEqual({ 'Caller.java': usesPlus(7) });
  });

  test('takes a call on a subclass, and names that', () => {
    const coin = definer(javaClass('shop.Coin', [], { parents: ['shop.Money'] }));
    const user = source('User.java', { uses: [['shop.Coin', 'plus', 'method', 5]] });
    expect(taken(...edit(money, changed, [coin, user]))).toEqual({ 'User.java': { ...usesPlus(5), via: 'shop.Coin' } });
  });

  test("spares the caller of a subclass's constructor, since constructors aren't inherited", () => {
    const coin = definer(javaClass('shop.Coin', [], { parents: ['shop.Money'] }));
    const makers = ['Money', 'Coin'].map((name) =>
      source(`Makes${name}.java`, { uses: [[`shop.${name}`, CONSTRUCTOR, 'method', 2]] }),
    );
    const found = taken(...edit(money, moneyWith(plus, member(CONSTRUCTOR, 'Money(int)')), [coin, ...makers]));
    expect(found).toEqual({ 'MakesMoney.java': { ...usesPlus(2), names: [CONSTRUCTOR] } });
  });

  test('a new member takes those who spell it with the class in scope', () => {
    const importer = source('Importer.java', {
      uses: [[IN_SCOPE, 'plus', 'method', 8]],
      scope: { classes: ['shop.Money'] },
    });
    expect(taken(...edit(moneyWith(), money, [importer]))).toEqual({ 'Importer.java': usesPlus(8) });
  });

  test('cites a resolved use before an earlier bare name', () => {
    const both = source('Both.java', {
      uses: [
        [IN_SCOPE, 'plus', 'method', 2],
        ['shop.Money', 'plus', 'method', 9],
      ],
      scope: { classes: ['shop.Money'] },
    });
    expect(taken(...edit(money, changed, [both]))).toEqual({ 'Both.java': usesPlus(9) });
  });

  test('a wildcard export uses every name but the private ones', () => {
    const exporter = source('Exporter.scala', { uses: [['shop.Money', EXPORTS, 'any', 3]] });
    const after = moneyWith(plus, member('cents', 'private int cents', { kind: 'field', marks: ['private'] }));
    expect(taken(...edit(moneyWith(), after, [exporter]))).toEqual({ 'Exporter.scala': usesPlus(3) });
  });

  test('spares callers a method that has become final, and what only macros see', () => {
    const final = member('plus', 'final Money plus(int)', { forCallers: plus.signature });
    expect(taken(...edit(money, moneyWith(final), [caller]))).toEqual({});
    expect(taken(...edit(money, moneyWith(plus, member(LAYOUT, 'int x', { scope: 'macro' })), [caller]))).toEqual({});
  });

  test('Java sees a Scala member as bytecode, and Scala as it was written', () => {
    const version = (written: string, erased: string) =>
      scalaClass('shop.Money', [member('plus', written), member('plus', erased, { scope: 'bytecode' })]);
    const callers = [caller, source('Caller.scala', { uses: [['shop.Money', 'plus', 'any', 2]] })];
    const before = version('def plus(a: Cents)', 'plus(int)');
    expect(Object.keys(taken(...edit(before, version('def plus(b: Cents)', 'plus(int)'), callers)))).toEqual([
      'Caller.scala',
    ]);
    expect(Object.keys(taken(...edit(before, version('def plus(a: Cents)', 'plus(long)'), callers)))).toEqual([
      'Caller.java',
    ]);
  });
});

describeRule('subclasses', 'change', (taken) => {
  const shapeWith = (...members) => javaClass('shop.Shape', members);
  const shape = shapeWith();
  const extending = (path: string, parent: string, facts = {}) =>
    referrer(path, parent, 3, { inherits: [parent], ...facts });
  const inherits = (line: number) => ({ kind: 'inherits', ...blaming(shape), names: ['area'], line });
  const area = member('area', 'double area()');
  const abstractArea = { ...area, marks: ['abstract', 'binding'] };

  test('an abstract method takes subclasses at any distance, and spares mere referrers', () => {
    const polygon = javaClass('shop.Polygon', [], { parents: ['shop.Shape'] });
    const others = [
      extending('Polygon.java', 'shop.Shape', { classes: [polygon] }),
      extending('Square.java', 'shop.Polygon'),
      referrer('User.java', 'shop.Shape', 1),
    ];
    expect(taken(...edit(shape, shapeWith(abstractArea), others))).toEqual({
      'Polygon.java': inherits(3),
      'Square.java': { ...inherits(3), via: 'shop.Polygon' },
    });
  });

  test('a plain method takes a Java subclass only if that declares its name, and cites the override', () => {
    const others = [
      extending('Overrides.java', 'shop.Shape', { overridable: [['area', 12]] }),
      extending('Plain.java', 'shop.Shape'),
    ];
    const final = member('area', 'final double area()', { forCallers: area.signature });
    expect(taken(...edit(shapeWith(area), shapeWith(final), others))).toEqual({ 'Overrides.java': inherits(12) });
  });

  describe('where the classes tell what they leave to their subclasses', () => {
    const isAbstract = header('abstract class', { marks: ['abstract-class'] });
    const typeOf = (name: string, parent: string, members = [], duties = []) =>
      javaClass(name, members, { parents: [parent], duties });
    const subclass = (api) => extending(`${api.name.slice(5)}.java`, api.parents[0], { classes: [api] });
    const others = [
      subclass(typeOf('shop.Polygon', 'shop.Shape', [isAbstract])),
      subclass(typeOf('shop.Square', 'shop.Polygon')),
      subclass(typeOf('shop.Tile', 'shop.Square')),
    ];
    const shapeOf = (method, duties = []) => typeOf('shop.Shape', 'shop.Thing', [isAbstract, method], duties);
    const wider = { signature: 'long area()' };

    test('a change to an abstract method stops at the first concrete class', () => {
      const found = taken(...edit(shapeOf(abstractArea), shapeOf({ ...abstractArea, ...wider }), others));
      expect(Object.keys(found).sort()).toEqual(['Polygon.java', 'Square.java']);
    });

    test('a change to a default or generic method spares those who only inherit it, unless it becomes their duty', () => {
      const [before, after] = [area, { ...area, ...wider }].map((each) => ({ ...each, marks: ['binding'] }));
      expect(taken(...edit(shapeOf(before), shapeOf(after), others))).toEqual({});
      const found = taken(...edit(shapeOf(before), shapeOf(after, [['area', 'left']]), others));
      expect(Object.keys(found).sort()).toEqual(['Polygon.java', 'Square.java']);
    });
  });

  test('a plain method takes every Scala subclass', () => {
    expect(taken(...edit(shape, shapeWith(area), [extending('Circle.scala', 'shop.Shape')]))).toEqual({
      'Circle.scala': inherits(3),
    });
  });

  test.each([
    ['a static member', { ...area, isStatic: true }],
    ['a private member', { ...area, marks: ['private'] }],
    ['a constructor', member(CONSTRUCTOR, 'Shape(int)')],
  ])('spares a Scala subclass %s', (_, added) => {
    expect(taken(...edit(shape, shapeWith(added), [extending('Circle.scala', 'shop.Shape')]))).toEqual({});
  });
});

describeRule('patterns', 'change', (taken) => {
  const moodWith = (name: string, text: string) => scalaClass('shop.Mood', [member(name, text, { scope: 'pattern' })]);
  const matcher = referrer('Matcher.scala', 'shop.Mood', 5, { matched: ['shop.Mood'] });
  const passer = referrer('Passer.scala', 'shop.Mood', 2, { matched: ['shop.Weather'] });
  const [two, three] = [moodWith(CASES, 'Glad, Sad'), moodWith(CASES, 'Glad, Sad, Cross')];
  const matches = (name: string, line: number) => ({
    kind: 'matches-changed-cases',
    ...blaming(two),
    names: [name],
    line,
  });

  test('a new child takes those who match on the type, and spares those who match on another', () => {
    expect(taken(...edit(two, three, [matcher, passer]))).toEqual({ 'Matcher.scala': matches(CASES, 5) });
  });

  test('so do fields in another order', () => {
    expect(taken(...edit(moodWith(FIELDS, 'a, b'), moodWith(FIELDS, 'b, a'), [matcher, passer]))).toEqual({
      'Matcher.scala': matches(FIELDS, 5),
    });
  });

  test('a new child takes the user of a match type', () => {
    const types = definer(
      scalaClass('shop.Types', [member('Pick', 'type Pick[M]', { marks: ['type', 'match-type'] })]),
    );
    const user = referrer('User.scala', 'shop.Mood', 4, { uses: [['shop.Types', 'Pick', 'any', 4]] });
    expect(taken(...edit(two, three, [types, user, passer]))).toEqual({ 'User.scala': matches(CASES, 4) });
  });

  test("takes a match when an enum's case gets another type, and not when another value does", () => {
    const version = (name: string, type: string) =>
      scalaClass('shop.Mood', [
        member(CASES, 'Glad, Sad', { scope: 'pattern' }),
        member(name, type, { isStatic: true }),
      ]);
    const retyped = (name: string) =>
      taken(...edit(version(name, 'Mood[Int]'), version(name, 'Mood[Long]'), [matcher]));
    expect(retyped('Glad')).toEqual({ 'Matcher.scala': matches(CASES, 5) });
    expect(retyped('usual')).toEqual({});
  });
});

describeRule('changed-types', 'change', (taken) => {
  const declined = (parent: string) => javaClass('shop.Declined', [header(`class extends ${parent}`)]);
  const card = definer(
    javaClass('shop.Card', [member('charge', 'void charge() throws shop.Declined'), member('number', 'int number()')]),
    { refers: ['shop.Declined'] },
  );
  const callers = ['charge', 'number'].map((name) =>
    source(`${name}.java`, { uses: [['shop.Card', name, 'method', 6]] }),
  );

  test('takes the users of a member whose signature mentions the class, and spares those of other members', () => {
    const before = declined('RuntimeException');
    expect(taken(...edit(before, declined('Exception'), [card, ...callers]))).toEqual({
      'charge.java': { kind: 'uses-changed-type', ...blaming(before), via: 'shop.Card', name: 'charge', line: 6 },
    });
  });

  test('spares them a deprecation', () => {
    const deprecated = javaClass('shop.Declined', [header('@Deprecated class', { forCallers: 'class' })]);
    expect(taken(...edit(javaClass('shop.Declined'), deprecated, [card, ...callers]))).toEqual({});
  });

  test('follows an alias through another alias', () => {
    const ids = (type: string) => scalaClass('shop.Ids', [member('Id', `type Id = ${type}`, { marks: ['type'] })]);
    const others = [
      definer(scalaClass('shop.Keys', [member('Key', 'type Key = shop.Ids.Id', { marks: ['type'] })]), {
        refers: ['shop.Ids'],
      }),
      definer(scalaClass('shop.Store', [member('next', 'def next: shop.Keys.Key')]), { refers: ['shop.Keys'] }),
      source('User.scala', { uses: [['shop.Store', 'next', 'any', 8]] }),
    ];
    expect(taken(...edit(ids('Int'), ids('Long'), others))).toEqual({
      'User.scala': { kind: 'uses-changed-type', ...blaming(ids('Int')), via: 'shop.Store', name: 'next', line: 8 },
    });
  });
});

describeRule('candidates', 'change', (taken) => {
  const taskWith = (...names: string[]) =>
    javaClass(
      'shop.Task',
      names.map((name) => member(name, `abstract void ${name}()`, { marks: ['abstract'] })),
    );
  const pool = javaClass('shop.Pool', [
    member('submit', 'void submit(shop.Task)'),
    member('submit', 'void submit(java.lang.Object)'),
    member('cancel', 'void cancel(shop.Task)'),
  ]);
  const others = [
    definer(pool, { refers: ['shop.Task'] }),
    source('Submits.scala', { uses: [['shop.Pool', 'submit', 'any', 4]] }),
    source('Submits.java', { uses: [['shop.Pool', 'submit', 'method', 4]] }),
    source('Cancels.scala', { uses: [['shop.Pool', 'cancel', 'any', 4]] }),
  ];

  test('a type that comes to take a lambda takes the Scala callers of overloads that mention it', () => {
    expect(taken(...edit(taskWith('run', 'stop'), taskWith('run'), others))).toEqual({
      'Submits.scala': { kind: 'uses-changed-type', ...blaming(taskWith()), via: 'shop.Pool', name: 'submit', line: 4 },
    });
  });

  test('spares them while it has several abstract methods', () => {
    expect(taken(...edit(taskWith('run', 'stop', 'wait'), taskWith('run', 'stop'), others))).toEqual({});
  });
});

describeRule('linkage', 'change', (taken) => {
  const meterWith = (...signatures: string[]) =>
    scalaClass(
      'shop.Meter',
      signatures.map((signature) => member('read', signature, { scope: 'bytecode' })),
    );
  const linker = (path: string, owner: string, name: string) =>
    source(path, { refers: [owner], links: [`${owner}#${name}`] });
  const others = [
    definer(scalaClass('shop.Gauge', [], { parents: ['shop.Meter'] })),
    linker('Reads.scala', 'shop.Meter', 'read'),
    linker('ReadsGauge.scala', 'shop.Gauge', 'read'),
    linker('Resets.scala', 'shop.Meter', 'reset'),
  ];

  test.each([
    ['has another descriptor', meterWith('long read()')],
    ['is gone', meterWith()],
  ])('takes those whose class files link to a method that %s', (_, after) => {
    const reason = { kind: 'links-changed-member', ...blaming(after), names: ['read'] };
    expect(taken(...edit(meterWith('int read()'), after, others))).toEqual({
      'Reads.scala': reason,
      'ReadsGauge.scala': reason,
    });
  });

  test('spares them a new overload', () => {
    expect(taken(...edit(meterWith('int read()'), meterWith('int read()', 'int read(int)'), others))).toEqual({});
  });
});
