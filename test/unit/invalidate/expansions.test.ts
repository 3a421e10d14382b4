import { describe, expect, test } from 'vitest';
import { attribute } from '../../../extension/invalidate/expansions';
import { Graph } from '../../../extension/invalidate/graph';
import { definer, indexOf, javaClass, MODULE, moduleOf, observation, processor, scalaClass, source } from './builder';

const looks = (classes) => new Map(Object.entries(classes));

/** All the sources were compiled. */
function attributed(observations, sources, beyond = {}) {
  const { bySource, shared } = attribute(observations, sources, MODULE, indexOf(moduleOf(sources).graph, beyond));
  const each = (pick) => Object.fromEntries([...bySource].map(([path, found]) => [path, pick(found)]));
  return {
    expansions: each(({ expansions }) => expansions),
    inputs: each(({ expansions }) => expansions.flatMap(({ inputs }) => inputs)),
    needs: each(({ needs }) => needs),
    shared,
  };
}

describe('a macro', () => {
  const macro = (path: string, facts, by = 'lib.Macros.derive') =>
    observation(by, { language: 'scala', line: 3, sources: [path], ...facts });
  const user = definer(scalaClass('shop.User'));
  const classes = [
    definer(scalaClass('shop.Cart', [], { parents: ['shop.Base', 'lib.Entity'] }), { refers: ['shop.Line'] }),
    ...['Base', 'Line', 'Till'].map((name) => definer(scalaClass(`shop.${name}`))),
  ];

  test('gives its source what it ran, read and looked at, with its name and line', () => {
    const seen = macro('User.scala', {
      classes: looks({ 'shop.Line': ['members'] }),
      inputs: ['run lib/Macros$#derive', 'file a.sql'],
    });
    expect(attributed([seen], [user, ...classes]).expansions).toEqual({
      'User.scala': [
        { by: 'lib.Macros.derive', line: 3, inputs: ['file a.sql', 'run lib/Macros$#derive', 'type shop.Line'] },
      ],
    });
  });

  test.each([
    [
      ['header', 'annotations'],
      ['header shop.Base', 'header shop.Cart'],
    ],
    [
      ['members', 'annotations'],
      ['type shop.Base', 'type shop.Cart'],
    ],
    [['text'], ['text shop.Cart', 'type shop.Base', 'type shop.Cart']],
  ])('that asks for %j of a class reads as much of it and of its ancestors in the project', (aspects, inputs) => {
    const seen = macro('User.scala', { classes: looks({ 'shop.Cart': aspects }) });
    expect(attributed([seen], [user, ...classes]).inputs).toEqual({ 'User.scala': inputs });
  });

  test("has no input in its source's own classes", () => {
    const seen = macro('User.scala', { classes: looks({ 'shop.User': ['text'] }) });
    expect(attributed([seen], [user])).toMatchObject({ inputs: { 'User.scala': [] }, needs: { 'User.scala': [] } });
  });

  test('depends on a class that it asked for by name, also one that is missing', () => {
    const seen = macro('User.scala', { named: [{ name: 'shop.Missing', source: '' }] });
    expect(attributed([seen], [user]).inputs).toEqual({ 'User.scala': ['header shop.Missing'] });
  });

  test('depends on the whole of each library that it looked into or was loaded from', () => {
    const seen = macro('User.scala', {
      classes: looks({ 'lib.Entity': ['members'] }),
      loadedFrom: ['/jars/macros.jar', '/out'],
    });
    const libraries = { 'lib.Entity': 'entities', '/jars/macros.jar': 'macros' };
    expect(attributed([seen], [user], { libraries }).inputs).toEqual({
      'User.scala': ['library entities', 'library macros'],
    });
  });

  test('shares the files that it read with the macros of its object, and not the code that it ran', () => {
    const observations = [
      macro('First.scala', { inputs: ['file a.sql', 'run lib/Macros$#derive'] }),
      macro('Second.scala', {}, 'lib.Macros.check'),
      macro('Third.scala', {}, 'lib.Others.check'),
    ];
    expect(
      attributed(
        observations,
        observations.map(({ sources }) => source(sources[0])),
      ).inputs,
    ).toEqual({
      'First.scala': ['file a.sql', 'run lib/Macros$#derive'],
      'Second.scala': ['file a.sql'],
      'Third.scala': [],
    });
  });

  test('may remember a class from an earlier expansion, if its own lead there', () => {
    const observations = [
      macro('First.scala', { classes: looks({ 'shop.Line': ['members'], 'shop.Till': ['members'] }) }),
      macro('User.scala', { classes: looks({ 'shop.Cart': ['members'] }) }),
    ];
    const { inputs } = attributed(observations, [source('First.scala'), user, ...classes]);
    expect(inputs['User.scala']).toEqual(['type shop.Base', 'type shop.Cart', 'type shop.Line']);
  });
});

describe('a processor', () => {
  const [cartMapper, tillMapper] = ['Cart', 'Till'].map((name) =>
    definer(javaClass(`shop.${name}Mapper`), { refers: [`shop.${name}`] }),
  );
  const sources = [
    cartMapper,
    tillMapper,
    definer(javaClass('shop.Cart'), { refers: ['shop.Line', 'shop.Unseen'] }),
    ...['Line', 'Till', 'Unseen', 'Config'].map((name) => definer(javaClass(`shop.${name}`))),
  ];
  const { conduct } = processor('Mappers', {});
  const run = (names: string[], facts = {}) =>
    observation('Mappers', {
      isShared: true,
      conduct,
      sources: [cartMapper.path, tillMapper.path],
      classes: new Map(names.map((name) => [name, ['members']])),
      ...facts,
    });

  test('gives each input the classes that it leads to, among those looked at', () => {
    expect(attributed([run(['shop.Cart', 'shop.Line', 'shop.Till'])], sources).inputs).toEqual({
      'CartMapper.java': ['type shop.Cart', 'type shop.Line'],
      'TillMapper.java': ['type shop.Till'],
    });
  });

  test('gives all inputs a class to which none leads', () => {
    expect(attributed([run(['shop.Cart', 'shop.Config'])], sources).inputs).toEqual({
      'CartMapper.java': ['type shop.Cart', 'type shop.Config'],
      'TillMapper.java': ['type shop.Config'],
    });
  });

  test("gives all inputs a class that it asked for by name while at an input that doesn't lead there", () => {
    const askedAt = (source: string) =>
      attributed([run(['shop.Till'], { named: [{ name: 'shop.Till', source }] })], sources).inputs['CartMapper.java'];
    expect(askedAt('CartMapper.java')).toEqual(['type shop.Till']);
    expect(askedAt('TillMapper.java')).toEqual([]);
  });

  test('that aggregates has one input stand for all', () => {
    const seen = run(['shop.Cart', 'shop.Till'], { conduct: { ...conduct, aggregates: true } });
    expect(attributed([seen], sources).inputs).toEqual({ 'CartMapper.java': ['type shop.Cart', 'type shop.Till'] });
  });

  test('keeps files and libraries as inputs of its own', () => {
    const seen = run(['shop.Till', 'lib.Entity'], { inputs: ['file mappers.conf'] });
    expect(attributed([seen], sources, { libraries: { 'lib.Entity': 'entities' } }).shared).toEqual([
      { by: 'Mappers', language: 'java', conduct, inputs: ['file mappers.conf', 'library entities'] },
    ]);
  });

  test("with no input keeps the project's classes too", () => {
    const { inputs, shared } = attributed([run(['shop.Config'], { sources: [] })], sources);
    expect(inputs).toEqual({});
    expect(shared[0].inputs).toEqual(['type shop.Config']);
  });

  test('needs as source the Java classes of its module whose class files lack what it asked', () => {
    const withNames = (name: string, make = javaClass) => definer(make(name, [], { sourceOnly: ['parameters'] }));
    const upstream = new Graph('core');
    upstream.setSource('Upstream.java', withNames('core.Upstream'));
    const classes = looks({
      'shop.Asked': ['parameters'],
      'shop.Config': ['text'],
      'shop.Line': ['parameters'],
      'shop.NotAsked': ['members'],
      'shop.InScala': ['parameters'],
      'core.Upstream': ['parameters'],
    });
    const all = [
      ...sources,
      withNames('shop.Asked'),
      withNames('shop.NotAsked'),
      withNames('shop.InScala', scalaClass),
    ];
    expect(attributed([run([], { sources: [tillMapper.path], classes })], all, { upstream }).needs).toEqual({
      'TillMapper.java': ['shop.Asked', 'shop.Config'].map((className) => ({ className, by: 'Mappers' })),
    });
  });
});
