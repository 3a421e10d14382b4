import { beforeAll, describe, expect, it } from 'vitest';
import { abiOf } from '../../../extension/classfile/abi';
import { callsOf } from '../../../extension/classfile/calls';
import { ClassFormatError, readClass } from '../../../extension/classfile/class-file';
import { controlFlowOf } from '../../../extension/classfile/control-flow';
import { viewOf } from '../../../extension/classfile/listing';
import { methodCodeOf } from '../../../extension/classfile/method-code';
import { referencesOf } from '../../../extension/classfile/references';
import { summarize } from '../../../extension/classfile/summary';
import { writeClass } from '../../../extension/classfile/writer';
import { plainText } from '../../../extension/model/bytecode';
import { javac, mutate, scratchFolders, seededRandom, zooSources } from '../../support/java-tools';

const scratch = scratchFolders();
let zoo;
beforeAll(() => {
  zoo = javac(scratch(), zooSources(), ['-g']);
});

const read = (name) => readClass(zoo.get(`${name}.class`), `${name}.class`);
const method = (c, name) => c.methods.find((each) => each.name === name);
const declarations = (name) => summarize(read(name)).members.map((member) => member.declaration);

describe('a summary', () => {
  it('spells members as Java does, with all that a compiler sees', () => {
    expect(declarations('zoo/Box')).toEqual(
      expect.arrayContaining([
        'public static final int MAX = 10',
        'public static final long BIG = -9223372036854775808L',
        'public static final double ZERO = -0.0',
        'public static final float THIRD = 0.33333334f',
        "public static final char TAB = '\\u0009'",
        'public static final boolean YES = true',
        'public static final java.lang.String ODD = "a\\u0000é€😀\\ud800"',
        'protected transient volatile java.util.Map.Entry<? extends T, ? super int[]> entry',
        '@zoo.Tag.Quiet /* on field type, argument 0 */ /* invisible */ private java.util.List<java.lang.String> names',
        'public zoo.Box(@zoo.Tag.Note(value = 1) /* invisible */ int)',
        'public <N extends java.lang.Number> java.util.List<N> first(int, java.lang.String...) throws java.io.IOException',
        '/** @deprecated */ @java.lang.Deprecated public void old()',
        'public abstract <E extends java.lang.Exception> void put(@zoo.Tag T, zoo.Box<T>.Lid<java.lang.String>) throws E',
      ]),
    );
    expect(declarations('zoo/Box$Lid')).toContainEqual(expect.stringMatching(/\(zoo.Box.*, @zoo.Tag long, /));
    const generic = summarize(read('zoo/Box')).members.filter((member) => member.genericParameters);
    expect(generic.map((member) => member.name)).toEqual(['put', 'compareTo']);
  });

  it('holds the defaults of an annotation', () => {
    expect(declarations('zoo/Tag').map((text) => text.split(' default ')[1])).toEqual([
      '"none"',
      "'\\''",
      'true',
      '{1L, 2L}',
      '0.1f',
      'int[].class',
      'java.lang.annotation.ElementType.FIELD',
      '@zoo.Tag.Note(value = 3)',
    ]);
  });

  it.each([
    ['zoo/Shape', 'public sealed interface zoo.Shape permits zoo.Shape.Circle, zoo.Shape.Group, zoo.Shape.Unit'],
    [
      'zoo/Shape$Circle',
      'public static final record zoo.Shape.Circle(@zoo.Tag(value = "r") double radius) extends java.lang.Record implements zoo.Shape',
    ],
    ['zoo/Box$Base', 'protected static class zoo.Box.Base'],
    [
      'zoo/Box',
      '@zoo.Tag(value = "box", sizes = {7L}) @zoo.Tag.Checked /* on type parameter 0 */ public abstract class zoo.Box<T extends java.lang.Number & java.lang.Comparable<T>> implements java.lang.Comparable<zoo.Box<T>>',
    ],
    [
      'module-info',
      'module zoo { requires java.base; requires transitive java.logging; requires static java.sql; exports zoo; opens zoo to java.logging; uses java.lang.Runnable; provides java.lang.Runnable with zoo.Flow; }',
    ],
  ])('declares %s', (name, declaration) => expect(summarize(read(name)).declaration).toBe(declaration));

  it('tells top-level, member and local classes apart', () => {
    const names = ['zoo/Box', 'zoo/Box$Lid', 'zoo/Box$1Local', 'zoo/Box$1Local$Deeper', 'zoo/Shape$Unit$1'];
    expect(names.map((name) => summarize(read(name)).nesting).join()).toBe('top-level,member,local,local,local');
  });
});

describe('code', () => {
  it('is linked to classes, members and the interfaces of lambdas', () => {
    const { classes, members, lambdaInterfaces } = referencesOf(read('zoo/Flow'));
    expect(classes).toEqual(expect.arrayContaining(['java/util/ArrayList', 'java/io/PrintStream']));
    expect(classes.filter((name) => name.startsWith('['))).toEqual([]);
    expect(members).toContainEqual({ owner: 'zoo/Flow', name: 'total', descriptor: 'I' });
    expect(lambdaInterfaces).toEqual(['java/util/function/Supplier', 'java/util/function/Consumer']);
    expect(referencesOf(read('zoo/Box')).lambdaInterfaces.sort()).toEqual([
      'java/lang/Cloneable',
      'java/lang/Runnable',
    ]);
  });

  it('calls the bodies of its lambdas', () => {
    const c = read('zoo/Flow');
    const run = methodCodeOf(c).find(({ name }) => name === 'run');
    expect(run.calls).toContainEqual({ owner: 'zoo/Flow', name: 'lambda$run$0' });
    expect(run.instantiates).toEqual(['java/util/ArrayList']);
    expect(callsOf(c, method(c, 'run')).map((call) => `${call.kind} ${call.name}`)).toEqual([
      'handle <init>',
      'interface get',
      'handle lambda$run$0',
      'interface forEach',
    ]);
  });

  it('has a fingerprint that only a change of behaviour moves', () => {
    const filler = Array.from({ length: 300 }, (_, i) => `"s${i}"`).join();
    const body = (local, text) => `String f(int n) { for (int ${local} = 0; ${local} < n; ${local}++) {
      try { if (n > 3) return "x"; } catch (Error e) { return "${text}" + n; } } return null; }`;
    const classes = javac(
      scratch(),
      {
        'A.java': `class A { ${body('i', 'one')} }`,
        'B.java': `class B { Object[] o() { return new Object[] {${filler}, "" + this}; }\n\n ${body('j', 'one')} }`,
        'C.java': `class C { ${body('i', 'two')} }`,
      },
      ['-g'],
    );
    const [a, b, c] = [...classes].map(([file, bytes]) => methodCodeOf(readClass(bytes, file)).at(-1).fingerprint);
    expect(b).toBe(a);
    expect(c).not.toBe(a);
  });

  it('is listed with lines, names of locals and links', () => {
    const view = viewOf(read('zoo/Flow'), true);
    const lines = (name) =>
      method(view, name).instructions.map((each) => `${each.line} ${each.mnemonic} ${plainText(each.operands)}`);
    expect(lines('sum').slice(0, 3)).toEqual(['17 iconst_0 ', '17 istore_2 (sum)', '18 aload_1 (rows)']);
    expect(lines('rare')[0]).toBe('50 wide iinc 1, 1000 (code)');
    const links = method(view, 'run').instructions.flatMap(({ operands }) => operands.map((span) => span.link));
    expect(links).toContainEqual({
      kind: 'class',
      name: 'zoo/Flow',
      member: { name: 'lambda$run$0', descriptor: '(Ljava/lang/String;)V' },
    });
  });
});

describe('control flow', () => {
  const flowOf = (name) => controlFlowOf(read('zoo/Flow'), method(read('zoo/Flow'), name));

  it('nests loops', () => {
    const { blocks, loops, edges } = flowOf('sum');
    expect(blocks.map((block) => block.depth)).toEqual([0, 1, 1, 2, 2, 1, 0]);
    expect(edges.filter((edge) => edge.back).map((edge) => edge.to)).toEqual(loops.map((l) => l.header).reverse());
  });

  it('counts a handler as part of the loop around it', () => {
    const { edges, loops } = flowOf('parse');
    const thrown = edges.filter((edge) => edge.kind === 'exception');
    expect(thrown.map((edge) => edge.label)).toEqual(['NumberFormatException']);
    expect(loops[0].blocks).toContain(thrown[0].to);
  });

  it('joins the cases of a switch, and finds no loop in a synchronized block', () => {
    expect(flowOf('name').edges.map((edge) => edge.label)).toEqual(['1, 2', '4', 'default']);
    expect(flowOf('rare').loops).toEqual([]);
  });
});

describe('the writer', () => {
  it('gives back the bytes that were read', () => {
    for (const [file, bytes] of zoo) expect(bytes.equals(writeClass(readClass(bytes, file))), file).toBe(true);
  });

  it('keeps an unknown attribute, in a class of a later version', () => {
    const bytes = Buffer.from(zoo.get('zoo/Flow.class'));
    bytes.write('SourceFilm', bytes.indexOf('SourceFile'));
    bytes.writeUInt16BE(99, 6);
    const c = readClass(bytes, 'Flow.class');
    expect(viewOf(c, true)).toMatchObject({
      version: '99.0 (Java 55)',
      attributes: expect.arrayContaining([{ name: 'SourceFilm', lines: [[expect.stringMatching(/^.. ..$/)]] }]),
    });
    expect(bytes.equals(writeClass(c))).toBe(true);
  });
});

describe('a damaged class', () => {
  const USES = [
    summarize,
    referencesOf,
    methodCodeOf,
    (c) => viewOf(c, true),
    (c) => c.methods.map((each) => [controlFlowOf(c, each), callsOf(c, each)]),
    (c) => expect(c.bytes.equals(writeClass(c))).toBe(true),
    (c) => abiOf({ path: 'x.jar', names: ['Damaged.class'], read: () => c.bytes }),
  ];

  /** Whether it was refused. Anything but a proper refusal fails the test. */
  function refuses(bytes, use) {
    try {
      use(readClass(bytes, 'Damaged.class'));
      return false;
    } catch (error) {
      if (!(error instanceof ClassFormatError)) throw error;
      if (!/^Damaged\.class.* at offset \d+: /.test(error.message) || error.offset > bytes.length) throw error;
      return true;
    }
  }

  it('is refused wherever it is cut', () => {
    for (const bytes of zoo.values()) {
      const cuts = Array.from(bytes, (_, length) => bytes.subarray(0, length));
      expect(cuts.filter((cut) => !refuses(cut, () => undefined))).toEqual([]);
    }
  });

  it('is refused with the offset of the fault', () => {
    const c = read('zoo/Flow');
    const at = c.attribute('Code', method(c, 'sum')).bytecode.start + 1;
    const bytes = Buffer.from(c.bytes).fill(0xee, at, at + 1);
    expect(() => methodCodeOf(readClass(bytes, 'Flow.class'))).toThrow(`offset ${at}: unknown opcode 238`);
  });

  it.each([1, 2, 3])('is read or refused after any mutation (seed %i)', (seed) => {
    const random = seededRandom(seed);
    const classes = [...zoo.values()];
    const outcomes = Array.from({ length: 2500 }, () => {
      const bytes = mutate(classes[random(classes.length)], random);
      return USES.map((use) => refuses(bytes, use)).includes(true);
    });
    expect(new Set(outcomes)).toEqual(new Set([true, false]));
  });
});
