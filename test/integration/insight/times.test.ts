import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { withLock } from '../../../extension/store/lock';
import { commandLine, PATIENTLY } from '../../support/command-line';
import { Built } from './projects';

const { project, json, run } = commandLine();

/** Code that sleeps takes at least this long on any machine. Nothing here depends on how quick the rest is. */
const HELD_MS = 1500;

const MACROS = {
  2: `import scala.language.experimental.macros
import scala.reflect.macros.blackbox
object Slow {
  def hold: Int = macro impl
  def impl(c: blackbox.Context): c.Tree = { import c.universe._; Thread.sleep(${HELD_MS}); q"1" }
}`,
  3: `import scala.quoted.*
object Slow {
  transparent inline def hold: Int = \${ impl }
  def impl(using Quotes): Expr[Int] = { Thread.sleep(${HELD_MS}); Expr(1) }
}`,
};

/** Each step of this search tries all 400 candidates. */
const DEEP_SEARCH = `trait Show[A]
trait Box[A]
object Show {
${Array.from({ length: 400 }, (_, n) => `  trait Never${n}[A]; implicit def never${n}[A](implicit n: Never${n}[A]): Show[Box[A]] = null`).join('\n')}
  implicit def int: Show[Int] = null
  implicit def box[A](implicit inner: Show[A]): Show[Box[A]] = null
}`;

const sourcesOf = (report, module: string) => {
  const { waves, phases } = report.modules.find(({ name }) => name === module);
  const compilerMs = phases.reduce((sum, { name, ms }) => sum + (/^(scala|java)c$/.test(name) ? ms : 0), 0);
  expect(waves[0].sources.reduce((sum, { ms }) => sum + ms, 0)).toBeLessThanOrEqual(compilerMs);
  return Object.fromEntries(waves[0].sources.map((source) => [path.basename(source.path), source]));
};

describe('the time of a source', () => {
  test.each(['2.12.20', '2.13.18', '3.3.7', '3.8.4'])(
    'in Scala %s holds its macros and implicit searches, whoever set them off',
    async (scala) => {
      const dependencies = scala.startsWith('2') ? [`org.scala-lang:scala-reflect:${scala}`] : [];
      const modules = {
        macros: { sources: ['macros'], dependencies },
        app: { sources: ['app'], dependsOn: ['macros'] },
      };
      const root = project({
        'spelter.json': JSON.stringify({ scala, modules }),
        'macros/Slow.scala': MACROS[scala[0]],
        'macros/Show.scala': DEEP_SEARCH,
        // Typing this has to infer the type of `Melon.size`.
        'app/Apple.scala': 'object Apple { val size: Int = Melon.size }',
        'app/Melon.scala': 'object Melon {\n  val size = Slow.hold\n}',
        'app/Pear.scala': 'object Pear {\n\n  val show = implicitly[Show[Box[Box[Box[Box[Box[Box[Int]]]]]]]]\n}',
      });
      const sources = sourcesOf(await json(root, ['build']), 'app');
      const { ms, spots } = sources['Melon.scala'];
      expect(spots).toContainEqual(expect.objectContaining({ kind: 'macro', name: 'Slow.hold', line: 2 }));
      expect(Math.min(ms, spots.find(({ kind }) => kind === 'macro').ms)).toBeGreaterThanOrEqual(HELD_MS);
      expect(sources['Apple.scala'].spots ?? []).not.toContainEqual(expect.objectContaining({ kind: 'macro' }));
      expect(sources['Pear.scala'].spots).toContainEqual(
        expect.objectContaining({ kind: 'implicit', name: 'Show[Box[Box[Box[Box[Box[Box[Int]]]]]]]', line: 3 }),
      );
      expect((await run(root, ['times'])).stdout).toMatch(/app.Melon\.scala\n.* the macro `Slow\.hold`, line 2\n/);
    },
  );

  test('in Java holds what a processor did for it', async () => {
    const root = project({
      'spelter.json':
        '{ "modules": { "tool": { "sources": ["tool"], "resources": ["res"], "javacOptions": ["-proc:none"] }, "app": { "sources": ["app"], "dependsOn": ["tool"] } } }',
      'res/META-INF/services/javax.annotation.processing.Processor': 'Sleeper',
      'tool/Slow.java': 'public @interface Slow {}',
      'tool/Sleeper.java': `import java.util.Set; import javax.annotation.processing.*; import javax.lang.model.element.*;
@SupportedAnnotationTypes("Slow") public class Sleeper extends AbstractProcessor {
  public boolean process(Set<? extends TypeElement> types, RoundEnvironment round) {
    try { if (!types.isEmpty()) Thread.sleep(${HELD_MS}); } catch (InterruptedException e) { throw new IllegalStateException(e); }
    return true;
  }
}`,
      'app/Apple.java': 'class Apple {}',
      'app/Melon.java': '@Slow class Melon {}',
    });
    const sources = sourcesOf(await json(root, ['build']), 'app');
    expect(sources['Melon.java'].spots).toMatchObject([{ kind: 'processor', name: 'Sleeper' }]);
    expect(sources['Melon.java'].ms).toBeGreaterThanOrEqual(HELD_MS);
    expect(sources['Apple.java'].spots).toBeUndefined();
    const { processors } = await json(root, ['times']);
    expect(processors[0].ms).toBeGreaterThanOrEqual(HELD_MS);
  });

  test('in Java holds the checking of its class, which javac does on meeting a subclass', async () => {
    // Each level of these calls multiplies the work of inference, and adds next to nothing to that of the other phases.
    const nested = Array.from({ length: 13 }).reduce((inner) => `pick(() -> ${inner})`, '1');
    const root = project({
      'src/Apple.java': 'class Apple extends Melon {}',
      'src/Melon.java': `import java.util.function.*; class Melon {
  static <T> T pick(Supplier<T> s) { return null; } static int pick(IntSupplier s) { return 0; } static long pick(LongSupplier s) { return 0; }
  Object size = ${nested}; }`,
    });
    const report = await json(root, ['build']);
    const sources = sourcesOf(report, report.modules[0].name);
    expect(sources['Melon.java'].ms).toBeGreaterThan(sources['Apple.java'].ms);
  });
});

describe('the time of a build', () => {
  const FILES = { 'src/A.java': 'class A {}', 'src/B.java': 'class B { A a; }' };

  test('takes in the wait for another build, which then leads, and tells it from an earlier one', async () => {
    const built = await Built.of(FILES);
    const { root } = built;
    const quick = await built.build({ 'src/A.java': 'class A { int a; }' });
    const [waiting] = await withLock(path.join(root, '.spelter'), {}, async () => {
      const onEvent = vi.fn();
      const started = built.build({ 'src/A.java': 'class A { int b; }' }, { onEvent });
      await vi.waitFor(() => expect(onEvent).toHaveBeenCalledWith({ kind: 'waiting-for-lock' }), PATIENTLY);
      await setTimeout(HELD_MS + 20 * quick.ms);
      return [started];
    });
    const report = await waiting;
    const lock = report.waits!.find(({ cause }) => cause === 'another process was at work on the project')!;
    expect(Math.min(...report.modules[0].phases.map(({ startMs }) => startMs))).toBeGreaterThanOrEqual(
      lock.startMs + lock.ms - 1,
    );

    const { summary, costs } = await json(root, ['times']);
    expect(summary).toMatch(/^Waiting for its turn took .* of .*, as another process was at work on the project\.$/);
    expect(Math.abs(costs.reduce((sum, { ms }) => sum + ms, 0) - report.ms)).toBeLessThanOrEqual(costs.length);
    expect((await json(root, ['times', '--against', '2'])).summary).toMatch(
      /^Build 3 took .* more than build 2: waiting for its turn took/,
    );
    expect((await json(root, ['times', '--build', '2', '--against', '3'])).summary).toMatch(
      /^Build 2 took .* less than build 3/,
    );
  });

  test('is written as a trace whose slices nest, and only over an earlier trace', async () => {
    const root = project(FILES);
    await run(root, ['build', '--no-server', '--rebuild']);
    await run(root, ['times', '--trace', 'out/t.json']);
    expect((await run(root, ['times', '--trace', 'out/t.json'])).status).toBe(0);
    const slices = JSON.parse(fs.readFileSync(path.join(root, 'out/t.json'), 'utf8')).traceEvents.filter(
      ({ ph }) => ph === 'X',
    );
    expect(slices.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['Build 1', 'Starting Spelter', 'Compiling Java', 'A.java']),
    );
    const crosses = (a, b) => a.tid === b.tid && a.ts < b.ts && b.ts < a.ts + a.dur && a.ts + a.dur < b.ts + b.dur;
    expect(slices.filter((a) => slices.some((b) => crosses(a, b)))).toEqual([]);

    expect((await run(root, ['times', '--trace', 'src/A.java'])).stderr).toContain('Spelter did not write it');
    expect(fs.readFileSync(path.join(root, 'src/A.java'), 'utf8')).toBe(FILES['src/A.java']);
  });
});
