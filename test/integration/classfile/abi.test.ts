import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeJar } from '../../../extension/archive/write-jar';
import { abiOf } from '../../../extension/classfile/abi';
import { readClass } from '../../../extension/classfile/class-file';
import { javac, scratchFolders, zooSources } from '../../support/java-tools';

const scratch = scratchFolders();
const abi = (files) => abiOf({ path: 'in.jar', names: [...files.keys()], read: (name) => files.get(name) }).entries;

function compileAgainst(library, sources, options = []) {
  const folder = scratch();
  writeJar(join(folder, 'library.jar'), library);
  return javac(folder, sources, ['-cp', join(folder, 'library.jar'), ...options]);
}

describe('a jar of signatures', () => {
  it('makes javac emit the same bytes as the full jar does', () => {
    const library = javac(
      scratch(),
      {
        ...zooSources(),
        'zoo/Parent.java':
          'package zoo; public class Parent { public int x; public String get(long id) { return ""; } }',
        'zoo/Child.java': 'package zoo; public class Child extends Parent { private int x; private int y; }',
      },
      ['-g'],
    );
    const user = {
      'User.java': `import zoo.*;
        @Tag(note = @Tag.Note(Box.MAX)) class User {
          int x;
          class Hidden extends Child { int outer() { return x; } }
          interface Source<T> { T get(long key); }
          class Bridged extends Parent implements Source<String> {}
          Object all(Shape shape, Box<Integer> box, Shape.Unit unit) throws Exception {
            Object lid = box.new Lid<String>(Box.BIG, Box.ODD + Box.THIRD) {};
            switch (unit) { case NOTHING: return box.<Long>first(1, "a", "b"); default: }
            if ((Comparable<?>) shape instanceof Shape.Unit && shape instanceof Shape.Group<?> g) return g.parts();
            return new Box<Long>(Box.MAX) {
              public <E extends Exception> void put(Long item, Box<Long>.Lid<String> lid) { Object o = entry.getKey(); }
            };
          }
        }`,
    };
    const signatures = abi(library);
    const options = ['-g', '-parameters'];
    expect(compileAgainst(signatures, user, options)).toEqual(compileAgainst(library, user, options));

    const classes = [...signatures].map(([name, bytes]) => readClass(bytes, name));
    expect(classes.flatMap((c) => c.methods.filter((method) => c.has('Code', method)))).toEqual([]);
    expect(classes.find((c) => c.name === 'zoo/Child').fields.map((field) => field.name)).toEqual(['x']);
    expect(signatures.has('zoo/Box$1Local.class')).toBe(false);
  });

  it('is unchanged by edits to bodies and private members, and changed by a constant', () => {
    const version = (limit, members) =>
      abi(
        javac(scratch(), { 'A.java': `public class A { public static final int N = ${limit}; ${members} }` }, ['-g']),
      );
    const before = version(1, 'public Object f(int n) { return null; } public class In {}');
    const edited = `
      private static final java.util.Map<String, String> CACHE = new java.util.HashMap<>();
      public Object f(int n) {
        assert n > 0;
        Runnable r = () -> helper();
        for (var entry : CACHE.entrySet()) switch (Thread.currentThread().getState()) { case NEW: return new In() {}; }
        return "n" + n;
      }
      private void helper() {}
      public class In {}`;
    expect(version(1, edited)).toEqual(before);
    expect(version(2, edited)).not.toEqual(before);
  });

  it('keeps an annotation processor able to run', () => {
    const library = javac(scratch(), {
      'Text.java': 'class Text { static String of() { return "class Made {}"; } }',
      'Unused.java': 'class Unused { int f() { return 1; } }',
      'Maker.java': `import java.util.Set; import javax.annotation.processing.*; import javax.lang.model.element.*;
        @SupportedAnnotationTypes("*") public class Maker extends AbstractProcessor {
          boolean done;
          public boolean process(Set<? extends TypeElement> types, RoundEnvironment round) {
            if (done) return false;
            try (var out = processingEnv.getFiler().createSourceFile("Made").openWriter()) { out.write(Text.of()); }
            catch (java.io.IOException e) { throw new IllegalStateException(e); }
            return !(done = true);
          }
        }`,
    });
    library.set('META-INF/services/javax.annotation.processing.Processor', Buffer.from('Maker # makes Made\n'));
    const signatures = abi(library);
    const made = compileAgainst(signatures, { 'A.java': 'class A { Made made; }' }, ['-processor', 'Maker']);
    expect([...made.keys()]).toContain('Made.class');
    expect(signatures.get('Unused.class').length).toBeLessThan(library.get('Unused.class').length);
  });
});
