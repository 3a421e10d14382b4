import { describe, expect, test } from 'vitest';
import { hashNames } from '../../../extension/classfile/name-table';
import { viewOf } from '../../../extension/model/api';
import { member } from '../invalidate/builder';

const method = member('size', 'int size()');
const overload = member('size', 'int size(Unit)');
const field = member('size', 'int size', { kind: 'field' });
const nested = member('size', 'class size', { kind: 'type' });

test('overloads share one hash, whatever their order', () => {
  const names = hashNames([method, overload]);
  expect(names).toMatchObject([{ name: 'size', signatures: ['int size()', 'int size(Unit)'] }]);
  expect(hashNames([overload, method])).toEqual(names);
  expect(hashNames([method])[0].hash).not.toBe(names[0].hash);
});

test('each scope and each side has a hash of its own', () => {
  expect(hashNames([method, { ...method, isStatic: true }, { ...method, scope: 'bytecode' }])).toHaveLength(3);
});

test('a name is private only if all its definitions are', () => {
  const hidden = { ...field, marks: ['private', 'constant'] };
  expect(hashNames([hidden])[0].marks).toEqual(['private', 'constant']);
  expect(hashNames([hidden, method])[0].marks).toEqual(['constant']);
});

describe('views', () => {
  const kindsThatTell = (before, after) =>
    (['method', 'field', 'type', 'any'] as const).filter(
      (kind) => viewOf(hashNames(before)[0], kind) !== viewOf(hashNames(after)[0], kind),
    );
  const final = member('size', 'final int size()', { forCallers: method.signature });
  const annotated = member('size', '@Nullable int size()', { forJavaCallers: method.signature });

  test.each([
    ['a new overload', [method], [method, overload], ['method', 'any']],
    ['another descriptor under the same signature', [method], [{ ...method, canonical: '()J' }], ['method', 'any']],
    ['a method that becomes final', [method], [final], []],
    ['an annotation that javac ignores', [method], [annotated], ['any']],
    ['a field beside a method', [method], [method, field], ['field', 'type', 'any']],
    ['a method beside a field', [field], [field, method], ['method', 'any']],
    ['a class beside a field', [field], [field, nested], ['type', 'any']],
  ])('which uses can tell %s', (_, before, after, kinds) => {
    expect(kindsThatTell(before, after)).toEqual(kinds);
  });

  test('the hash itself moves for what only subclasses can tell', () => {
    expect(hashNames([final])[0].hash).not.toBe(hashNames([method])[0].hash);
  });

  test('a plain method stores none', () => {
    expect(hashNames([method, overload])[0]).not.toHaveProperty('views');
  });
});
