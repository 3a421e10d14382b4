// The rules on macros, annotation processors and plugins.
import { expect, test } from 'vitest';
import { CodeReachability } from '../../../extension/invalidate/code-reachability';
import {
  changesOf,
  definer,
  describeRule,
  failureOf,
  header,
  indexOf,
  javaClass,
  member,
  moduleOf,
  observation,
  processor,
  scalaClass,
  source,
  waveOf,
} from './builder';

describeRule('compile-time-inputs', 'input', (taken) => {
  const origin = { kind: 'library', path: 'somewhere.jar' } as const;
  const changing = (input: string, module, code = {}) =>
    taken(
      {
        changed: new Set([input]),
        code: new CodeReachability(indexOf(module.graph, { code })),
        originOf: () => origin,
      },
      module,
    );
  const by = 'shop.Macros.derive';
  const reader = (path: string, ...inputs: string[]) => source(path, { expansions: [{ by, line: 7, inputs }] });
  const at = { by, line: 7 };

  test.each([
    ['file schema.sql', { kind: 'read-changed-input', what: 'file', name: 'schema.sql', ...at }],
    ['folder my queries', { kind: 'read-changed-input', what: 'folder', name: 'my queries', ...at }],
    ['variable STAGE', { kind: 'read-changed-input', what: 'variable', name: 'STAGE', ...at }],
    ['resource app.conf', { kind: 'processed-resource-changed', resource: 'app.conf', ...at }],
    ['header shop.Cart', { kind: 'inspected-changed-class', className: 'shop.Cart', origin, ...at }],
    ['type shop.Cart', { kind: 'inspected-changed-class', className: 'shop.Cart', origin, ...at }],
    ['text shop.Cart', { kind: 'inspected-changed-class', className: 'shop.Cart', origin, ...at }],
    ['package shop', { kind: 'inspected-changed-class', className: 'shop', origin, ...at }],
    ['library somewhere', { kind: 'ran-changed-code', className: 'somewhere.jar', origin, ...at }],
    ['run shop/Sums$#$plus', { kind: 'ran-changed-code', className: 'shop.Sums', method: '+', origin, ...at }],
    ['run shop/Sums#*', { kind: 'ran-changed-code', className: 'shop.Sums', origin, ...at }],
    ['copy shop/Sums$#twice', { kind: 'copied-changed-body', className: 'shop.Sums', method: 'twice', origin }],
    ['libraries', { kind: 'copied-changed-body', className: 'somewhere.jar', origin }],
  ])('a change of "%s" takes the source for which it was read, and no other', (input, reason) => {
    const module = moduleOf([
      reader('Reader.scala', input),
      reader('Other.scala', 'type shop.Till'),
      source('Plain.scala'),
    ]);
    expect(changing(input, module)).toEqual({ 'Reader.scala': reason });
  });

  test('of two macros in a source, it names the one that read what changed', () => {
    const expansions = [
      { by: 'shop.Macros.log', line: 2, inputs: ['type shop.Till'] },
      { ...at, inputs: ['type shop.Cart'] },
    ];
    expect(changing('type shop.Cart', moduleOf([source('Both.scala', { expansions })]))).toEqual({
      'Both.scala': { kind: 'inspected-changed-class', className: 'shop.Cart', origin, ...at },
    });
  });

  test("follows the calls of the code that ran, and spares the class's other methods", () => {
    const code = {
      'shop/Macros$': { derive: { calls: [{ owner: 'shop/Text$', name: 'quote' }] } },
      'shop/Text$': { quote: {}, pad: {} },
    };
    const module = moduleOf([reader('Reader.scala', 'run shop/Macros$#derive')]);
    expect(changing('run shop/Text$#quote', module, code)).toEqual({
      'Reader.scala': { kind: 'ran-changed-code', className: 'shop.Text', method: 'quote', origin, ...at },
    });
    expect(changing('run shop/Text$#pad', module, code)).toEqual({});
  });

  const seen = source('Seen.java', { processing: { seenBy: ['Gen'], aggregated: false, generated: [] } });
  const afterSettingsOf = (code) =>
    changing('file gen.conf', moduleOf([seen, source('Plain.java'), source('Plain.scala')], { sharedCode: [code] }));

  test('what a processor read for all its inputs takes those', () => {
    expect(afterSettingsOf(processor('Gen', {}, ['file gen.conf']))).toEqual({
      'Seen.java': { kind: 'read-changed-input', what: 'file', name: 'gen.conf', by: 'Gen', line: 0 },
    });
  });

  test.each([
    ['a processor that lists all classes', processor('Gen', { listsRoots: true }, ['file gen.conf'])],
    ['a plugin', { by: 'Lint', language: 'java', inputs: ['file gen.conf'] }],
  ])('what %s read takes every source of its language', (_, code) => {
    expect(Object.keys(afterSettingsOf(code))).toEqual(['Seen.java', 'Plain.java']);
  });
});

const bearer = (name: string, annotation = 'spi.Service') =>
  definer(javaClass(`shop.${name}`), { refers: [annotation] });
const [first, second, plain] = [bearer('First'), bearer('Second'), definer(javaClass('shop.Plain'))];
const processed = (sources, conduct = {}) =>
  moduleOf(sources, {
    sharedCode: [processor('Services', { annotations: ['spi.Service'], aggregates: true, ...conduct })],
  });
const inputWith = (path: string) => ({ kind: 'processor-input', with: path });
const BOTH_INPUTS = { 'First.java': inputWith('Second.java'), 'Second.java': inputWith('First.java') };

describeRule('processor-inputs', 'start', (taken) => {
  const deleting = (gone, module) => taken({ deleted: [gone], onChangedLibraries: [] }, module);

  test("a deleted input takes an aggregating processor's other inputs", () => {
    expect(deleting(first, processed([second, plain]))).toEqual({ 'Second.java': inputWith('First.java') });
  });

  test('any other deletion counts only for a processor that lists all classes', () => {
    expect(deleting(plain, processed([second]))).toEqual({});
    expect(deleting(plain, processed([second], { listsRoots: true }))).toEqual({
      'Second.java': inputWith('Plain.java'),
    });
  });
});

describeRule('processor-inputs', 'before-wave', (taken) => {
  test('a planned input takes the others, and spares the rest', () => {
    expect(taken({ planned: ['First.java'] }, processed([first, second, plain]))).toEqual(BOTH_INPUTS);
  });

  test('an annotation may be declared by a pattern', () => {
    expect(taken({ planned: ['First.java'] }, processed([first, second, plain], { annotations: ['spi.*'] }))).toEqual(
      BOTH_INPUTS,
    );
  });

  test('a source that the processor was seen to take is an input, whatever it bears', () => {
    const seen = source('Second.java', { processing: { seenBy: ['Services'], aggregated: true, generated: [] } });
    expect(taken({ planned: ['First.java'] }, processed([first, seen, plain]))).toEqual(BOTH_INPUTS);
  });

  test('subclasses are inputs only if the annotation is inherited', () => {
    const child = definer(javaClass('shop.Second', [], { parents: ['shop.First'] }));
    const withMarks = (marks) =>
      processed([first, child, definer(javaClass('spi.Service', [header('@interface', { marks })]))]);
    expect(taken({ planned: ['First.java'] }, withMarks(['inherited']))).toEqual(BOTH_INPUTS);
    expect(taken({ planned: ['First.java'] }, withMarks([]))).toEqual({});
  });

  test('adds nothing for a plain source, for an isolating processor, or once all inputs are planned', () => {
    const sources = [first, second, plain];
    expect(taken({ planned: ['Plain.java'] }, processed(sources))).toEqual({});
    expect(taken({ planned: ['First.java'] }, processed(sources, { aggregates: false }))).toEqual({});
    expect(taken({ planned: ['First.java', 'Second.java'] }, processed(sources))).toEqual({});
  });

  test('for a processor that lists all classes, a new source takes every Java source and an edited one none', () => {
    const module = processed([plain, source('Other.java'), source('Other.scala')], { listsRoots: true });
    expect(taken({ planned: ['New.java'] }, module)).toEqual({
      'Plain.java': inputWith('New.java'),
      'Other.java': inputWith('New.java'),
    });
    expect(taken({ planned: ['Plain.java'] }, module)).toEqual({});
  });
});

describeRule('processor-inputs', 'after-wave', (taken) => {
  test('a source that has become an input is compiled again with the others', () => {
    const module = processed([first, second, plain]);
    expect(taken(waveOf([first]), module)).toEqual(BOTH_INPUTS);
    expect(taken(waveOf([first, second]), module)).toEqual({});
    expect(taken(waveOf([plain]), module)).toEqual({});
  });

  test('a processor that lists all classes hears of a changed header, and not of a changed member', () => {
    const module = processed([plain, source('Other.java')], { listsRoots: true });
    const gaining = (added) =>
      taken(waveOf([plain], { changes: changesOf(plain.classes[0], javaClass('shop.Plain', [added])) }), module);
    expect(gaining(header('final class'))).toEqual({
      'Plain.java': inputWith('Other.java'),
      'Other.java': inputWith('Plain.java'),
    });
    expect(gaining(member('size', 'int size()'))).toEqual({});
  });
});

describeRule('processor-inputs', 'failure', (taken) => {
  const module = processed([second, plain, source('Other.java')]);
  const failing = (text: string) =>
    taken(failureOf(module, { 'Plain.java': text }, { 'Plain.java': 'no provider' }), module);

  test('a failed source that spells the annotation takes the inputs', () => {
    expect(failing('@Service class Plain {}')).toEqual({ 'Second.java': inputWith('Plain.java') });
  });

  test('one that has it only in a comment takes none', () => {
    expect(failing('/* @Service */ class Plain {}')).toEqual({});
  });
});

describeRule('generated-classes', 'after-wave', (taken) => {
  const annotated = source('Cart.java', {
    classes: [javaClass('shop.Cart'), javaClass('shop.CartBuilder')],
    processing: { seenBy: ['Builders'], aggregated: false, generated: ['shop/CartBuilder.class'] },
  });
  const compiling = (path: string, className: string) => {
    const user = source(path, { refers: [className] });
    return taken(waveOf([user]), moduleOf([annotated, user]));
  };

  test('puts a Scala user of a generated class in one wave with the source that it was generated for', () => {
    const reason = { kind: 'generated-class-in-scala', className: 'shop.CartBuilder' };
    expect(compiling('User.scala', 'shop.CartBuilder')).toEqual({
      'Cart.java': { ...reason, with: 'User.scala' },
      'User.scala': { ...reason, with: 'Cart.java' },
    });
  });

  test('spares a Java user, and a Scala user of the written class', () => {
    expect(compiling('User.java', 'shop.CartBuilder')).toEqual({});
    expect(compiling('User.scala', 'shop.Cart')).toEqual({});
  });
});

const need = { className: 'shop.Dto', by: 'MapStruct' };
const dto = definer(javaClass('shop.Dto', [], { sourceOnly: ['parameters'] }));
const mapper = source('Mapper.java', { refers: ['shop.Dto', 'shop.Plain'], needs: [need] });
const mapping = moduleOf([dto, mapper, plain]);
const READ_AS_SOURCE = { 'Dto.java': { kind: 'read-as-source', ...need, with: 'Mapper.java' } };

describeRule('needed-sources', 'before-wave', (taken) => {
  test('a planned source takes those that were read as source for it, and not the other way round', () => {
    expect(taken({ planned: ['Mapper.java'] }, mapping)).toEqual(READ_AS_SOURCE);
    expect(taken({ planned: ['Dto.java'] }, mapping)).toEqual({});
  });

  test("in Scala 2, a source that is or may be in the default package takes that package's object", () => {
    const sources = [
      definer(scalaClass('package')),
      source('Bare.scala', { scope: { packages: [''] } }),
      source('InShop.scala'),
    ];
    const planning = (path: string, isScala2 = true) => taken({ planned: [path] }, moduleOf(sources, { isScala2 }));
    for (const path of ['Bare.scala', 'New.scala']) {
      expect(planning(path)).toEqual({
        'package.scala': { kind: 'read-as-source', className: 'package', by: 'scalac', with: path },
      });
    }
    expect(planning('InShop.scala')).toEqual({});
    expect(planning('Bare.scala', false)).toEqual({});
  });
});

describeRule('needed-sources', 'after-wave', (taken) => {
  test('takes a source again that was compiled without one that it needs', () => {
    expect(taken(waveOf([mapper]), mapping)).toEqual({
      'Mapper.java': { kind: 'needs-source', ...need, with: 'Dto.java' },
    });
  });

  test('spares it if both were in the wave', () => {
    expect(taken(waveOf([mapper, dto]), mapping)).toEqual({});
  });
});

describeRule('needed-sources', 'failure', (taken) => {
  const asking = (aspect, texts = {}) => {
    const classes = new Map([
      ['shop.Dto', [aspect]],
      ['shop.Plain', [aspect]],
    ]);
    const seen = observation('MapStruct', { sources: ['Mapper.java'], classes });
    return taken(failureOf(mapping, { 'Mapper.java': '', ...texts }, { 'Mapper.java': 'unmapped' }, [seen]), mapping);
  };

  test('takes a class of which the processor asked what only its source says', () => {
    expect(asking('parameters')).toEqual(READ_AS_SOURCE);
  });

  test('spares it if its class file had the answer, or if it was in the wave', () => {
    expect(asking('members')).toEqual({});
    expect(asking('parameters', { 'Dto.java': '' })).toEqual({});
  });
});
