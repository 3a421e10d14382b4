import { expect, test } from 'vitest';
import { passageHashesOf } from '../../../extension/compilers/spelling';
import { BROKEN, summarise, type Declaration } from '../../../extension/model/declarations';
import { IN_SCOPE } from '../../../extension/model/uses';
import { definer, describeRule, failureOf, javaClass, member, moduleOf, scalaClass } from './builder';

// Edited uses Inferring and Plain. Inferring and Unused each have a type that is inferred from Edited's `price`.
const inferred = [{ name: 'total', line: 1, bodyNames: ['price'] }];
const usesPrice: [string, string, 'any', number][] = [['shop.Edited', 'price', 'any', 1]];
const inferring = definer(scalaClass('shop.Inferring'), { uses: usesPrice, inferred });
const edited = definer(scalaClass('shop.Edited', [member('price', 'def price: Int')]), {
  refers: ['shop.Inferring', 'shop.Plain'],
});
const module = moduleOf([
  edited,
  inferring,
  definer(scalaClass('shop.Unused'), { uses: usesPrice, inferred }),
  definer(scalaClass('shop.Plain'), { refers: ['shop.Deep'] }),
  definer(scalaClass('shop.Deep')),
]);
const failing = (message: string, facts = module, text = 'object Edited { def price = 1L }') =>
  [failureOf(facts, { 'Edited.scala': text }, { 'Edited.scala': message }), facts] as const;
const suspected = (suspicion: string, path = 'Edited.scala') => ({ kind: 'second-opinion', suspicion, with: path });

// Here the compiler has typed Edited, whose first line holds `price`, and has found an error in that line.
const price = (hash: number): Declaration => ({ name: 'price', kind: 'value', line: 1, hash });
const BEFORE = 'def price: Int = 1';
function failingWith(text: string, declared: Declaration[], others = [inferring], message = 'type mismatch') {
  const compiled = { ...edited, declared: summarise([price(1)]), passages: passageHashesOf(BEFORE, [price(1)]) };
  const facts = moduleOf([compiled, ...others]);
  const [texts, errors] = [{ 'Edited.scala': text }, { 'Edited.scala': message }];
  return [failureOf(facts, texts, errors, [], { 'Edited.scala': declared }), facts] as const;
}

describeRule('second-opinion', 'failure', (taken) => {
  test('takes a dependency only for a declaration that has changed', () => {
    const added: Declaration = { name: 'tax', kind: 'value', line: 2, hash: 5 };
    expect(taken(...failingWith('def price: Int = "1"', [price(1), added]))).toEqual({});
    expect(taken(...failingWith('def price = no.such', [price(BROKEN)]))).toEqual({});
    expect(taken(...failingWith('def price: Long = "1"', [price(2)]))).toEqual({
      'Inferring.scala': suspected('stale'),
    });
  });

  test('takes a dependency whose inferred type rests on the wave', () => {
    expect(taken(...failing('type mismatch'))).toEqual({ 'Inferring.scala': suspected('stale') });
  });

  test('takes a dependency that names a class which the wave has renamed', () => {
    const facts = moduleOf([edited, definer(scalaClass('shop.Plain'), { uses: [[IN_SCOPE, 'Edited', 'any', 1]] })]);
    expect(taken(...failing('type mismatch', facts, 'object Renamed'))).toEqual({ 'Plain.scala': suspected('stale') });
    expect(taken(...failing('type mismatch', facts))).toEqual({});
  });

  test('takes a dependency with inline code that refers to the wave', () => {
    const inlining = scalaClass('shop.Plain', [member('twice', 'inline def twice', { marks: ['inline'] })]);
    const facts = moduleOf([edited, definer(inlining, { uses: usesPrice })]);
    expect(taken(...failing('type mismatch', facts))).toEqual({ 'Plain.scala': suspected('stale') });
  });

  test('suspects nobody of a name that nothing defines or spells', () => {
    expect(taken(...failing('Not found: pirce'))).toEqual({});
    expect(taken(...failing('Not found: price'))).toEqual({ 'Inferring.scala': suspected('stale') });
  });
});

describeRule('second-opinion', 'repeated-failure', (taken) => {
  const plain = [definer(scalaClass('shop.Plain'))];
  const misread = { 'Plain.scala': suspected('reads-differently') };

  test('takes nobody for an error in plain code that was just edited', () => {
    expect(taken(...failingWith('def price: Int = Plain.name', [price(1)], plain))).toEqual({});
  });

  test('takes the dependencies when code fails that is as it was, or of a cycle', () => {
    expect(taken(...failingWith(`${BEFORE} // The same.`, [price(1)], plain))).toEqual(misread);
    expect(taken(...failingWith('def price: Int = 2', [price(1)], plain, 'Cyclic reference'))).toEqual(misread);
  });

  test('takes the source of a macro that the code in error calls, or of an opaque type that it gets', () => {
    const members = [
      member('twice', 'macro def twice: Int', { marks: ['macro'] }),
      member('Id', 'opaque type Id', { marks: ['type'] }),
      member('next', 'def next: shop.Plain.Id'),
      member('name', 'def name: String'),
    ];
    const calling = (name: string) =>
      taken(...failingWith(`def price: Int = Plain.${name}`, [price(1)], [definer(scalaClass('shop.Plain', members))]));
    expect(['twice', 'next', 'name'].map(calling)).toEqual([misread, misread, {}]);
  });

  test("takes the other dependencies of a Scala source, nearest first, and spares what it doesn't depend on", () => {
    expect(Object.entries(taken(...failing('type mismatch')))).toEqual([
      ['Plain.scala', suspected('reads-differently')],
      ['Deep.scala', suspected('reads-differently')],
    ]);
  });

  test('takes at most 32, starting with those that the error names', () => {
    const parts = Array.from({ length: 40 }, (_, index) => scalaClass(`shop.Part${index}`));
    const user = definer(scalaClass('shop.Edited'), { refers: parts.map(({ name }) => name) });
    const paths = Object.keys(taken(...failing('found: Part9', moduleOf([user, ...parts.map((api) => definer(api))]))));
    expect(paths).toHaveLength(32);
    expect(paths[0]).toBe('Part9.scala');
  });

  test('an error of javac takes only Scala sources, and only if the wave had one', () => {
    const facts = moduleOf([
      definer(javaClass('shop.Main'), { refers: ['shop.Helper', 'shop.Plain'] }),
      definer(javaClass('shop.Helper')),
      definer(scalaClass('shop.Plain')),
    ]);
    const failed = (texts) => taken(failureOf(facts, texts, { 'Main.java': 'incompatible types' }), facts);
    expect(failed({ 'Main.java': 'class Main {}' })).toEqual({});
    expect(failed({ 'Main.java': 'class Main {}', 'New.scala': 'class New' })).toEqual({
      'Plain.scala': suspected('stale', 'Main.java'),
    });
  });
});
