// Published annotation processors and plugins of javac, set up as build tools do.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { sameProduct } from '../../../extension/engine/verify-product';
import { describedProjects, errorsIn } from '../../support/described-project';
import { jdkHome } from '../../support/jdks';

const projectOf = describedProjects();

test('a processor merges its entries into a resource, whichever of the two changes', async () => {
  const provider = (name: string, annotated = true) =>
    `${annotated ? '@com.google.auto.service.AutoService(Tool.class)' : ''} public class ${name} implements Tool {}`;
  const services = 'META-INF/services/Tool';
  const p = projectOf({
    'm/Tool.java': 'public interface Tool {}',
    'm/Saw.java': provider('Saw'),
    'm/File.java': provider('File'),
  });
  p.modules = {
    m: {
      resources: [p.at('res')],
      dependencies: ['com.google.auto.service:auto-service:1.1.1'],
      transitive: undefined,
    },
  };
  const listed = () =>
    fs
      .readFileSync(path.join(p.out('m'), services), 'utf8')
      .trim()
      .split('\n')
      .sort()
      .join();
  await p.compile();
  expect(await p.compile({ [`res/${services}`]: 'Awl\n', 'res/other.txt': '' })).toEqual({
    'm/File.java': 'processed-resource-changed',
    'm/Saw.java': 'processed-resource-changed',
  });
  expect(listed()).toBe('Awl,File,Saw');
  expect(await p.compile({ 'res/other.txt': 'unread' })).toEqual({});
  await p.compile({ [`res/${services}`]: 'Axe\n' });
  expect(listed()).toBe('Axe,File,Saw');
  await p.compile({ 'm/File.java': null });
  expect(listed()).toBe('Axe,Saw');
  await p.compile({ 'm/Saw.java': provider('Saw', false) });
  expect(listed()).toBe('Axe');

  // This state comes from the cache.
  expect(await p.compile({ 'm/Saw.java': provider('Saw') })).toEqual({});
  expect(listed()).toBe('Axe,Saw');
  await p.compile({ [`res/${services}`]: null });
  expect(listed()).toBe('Saw');
});

test('generated sources lie beside the output, and their dates are no difference', async () => {
  const p = projectOf({
    'm/Copier.java':
      '@org.mapstruct.Mapper interface Copier { record From(int n) {} record To(int n) {} To copy(From from); }',
  });
  const dependencies = ['mapstruct', 'mapstruct-processor'].map((name) => `org.mapstruct:${name}:1.5.5.Final`);
  p.modules = { m: { dependencies } };
  await p.compile();
  expect(p.productsOf('m')).toEqual(['Copier$From.class', 'Copier$To.class', 'Copier.class', 'CopierImpl.class']);

  const generated = p.at('.spelter/modules/m/generated/CopierImpl.java');
  const text = fs.readFileSync(generated, 'utf8');
  const isSame = (other: string) =>
    sameProduct('CopierImpl.java', Buffer.from(text), Buffer.from(other), () => undefined);
  expect(text).toMatch(/date = "\d{4}/);
  expect(isSame(text.replace(/date = "\d{4}/, 'date = "1999'))).toBe(true);
  expect(isSame(text.replace('return null', 'return to'))).toBe(false);

  await p.compile({ 'm/Copier.java': 'interface Copier {}' });
  expect(fs.existsSync(generated)).toBe(false);
});

test('a processor gets the source of a class whose source-only annotation it reads', async () => {
  const mapper = (more: string) => `@org.mapstruct.Mapper(uses = Lists.class) interface Copier { ${more}
    record From(java.util.List<String> word) {} record To(String word) {}
    @org.mapstruct.Mapping(target = "word", qualifiedBy = First.class) To copy(From from); }`;
  const p = projectOf({
    'm/Copier.java': mapper(''),
    'm/First.java':
      '@org.mapstruct.Qualifier @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.SOURCE) @interface First {}',
    'm/Lists.java': 'class Lists { @First public String first(java.util.List<String> all) { return all.get(0); } }',
  });
  p.modules = {
    m: { dependencies: ['mapstruct', 'mapstruct-processor'].map((name) => `org.mapstruct:${name}:1.5.5.Final`) },
  };
  await p.compile();
  expect(await p.compile({ 'm/Copier.java': mapper('/* edited */') })).toMatchObject({
    'm/Lists.java': 'read-as-source',
  });
});

test('Error Prone runs with the options of a forked javac', async () => {
  const p = projectOf({ 'm/A.java': 'class A { boolean same(String s) { return s.isEmpty(); } }' });
  const jars = await p.engine.resolve({ dependencies: ['com.google.errorprone:error_prone_core:2.36.0'], env: p.env });
  const javacOptions = [
    ...['-XDcompilePolicy=simple', '--should-stop=ifError=FLOW', '-Xplugin:ErrorProne -Xep:EmptyIf:ERROR'],
    ...['-processorpath', jars.join(path.delimiter), '-J-Xmx16m'],
    '-J--add-exports=jdk.compiler/com.sun.tools.javac.api=ALL-UNNAMED',
  ];
  p.modules = { m: { javacOptions } };
  await p.compile();
  const report = await p.build({ 'm/A.java': 'class A { void f(String s) { if (s.isEmpty()); s.notify(); } }' });
  expect(errorsIn(report)).toMatch(/A.java: \[EmptyIf\]/);
});

test('a processor of the project sees the properties of a forked javac, and its working folder', async () => {
  const processor = (mark: string) => `
    @javax.annotation.processing.SupportedAnnotationTypes("Note")
    public class Writer extends javax.annotation.processing.AbstractProcessor {
      public boolean process(java.util.Set<? extends javax.lang.model.element.TypeElement> notes, javax.annotation.processing.RoundEnvironment round) {
        if (notes.isEmpty()) return false;
        try (var out = processingEnv.getFiler().createResource(javax.tools.StandardLocation.CLASS_OUTPUT, "", "said").openWriter()) {
          out.write(System.getProperty("greeting") + java.nio.file.Files.readString(java.nio.file.Path.of("name")) + "${mark}");
        } catch (java.io.IOException failure) { throw new IllegalStateException(failure); }
        return true;
      }
    }`;
  const p = projectOf({
    'tool/Writer.java': processor('.'),
    'app/A.java': '@interface Note {} @Note class A {}',
    'app/name': 'Ada',
  });
  const javacOptions = ['-processorpath', p.out('tool'), '-processor', 'Writer', '-J-Dgreeting=Hello, '];
  p.modules = { tool: {}, app: { dependsOn: ['tool'], searchOrder: [], javacOptions, workingFolder: p.at('app') } };
  const said = () => fs.readFileSync(path.join(p.out('app'), 'said'), 'utf8');
  await p.compile();
  expect(said()).toBe('Hello, Ada.');
  expect(await p.compile({ 'tool/Writer.java': processor('!') })).toMatchObject({ 'app/A.java': 'setup-changed' });
  expect(said()).toBe('Hello, Ada!');
});

test('Lombok runs on JDK 8', async () => {
  const p = projectOf({
    'm/A.java': 'class A { @lombok.Getter int n = 2; }',
    'm/Main.java': 'public class Main { public static void main(String[] a) { System.out.println(new A().getN()); } }',
  });
  p.modules = { m: { javaHome: await jdkHome(8), dependencies: ['org.projectlombok:lombok:1.18.36'] } };
  await p.compile();
  await p.compile({ 'm/A.java': 'class A { @lombok.Getter double n = 2; }' });
  expect(await p.run()).toBe('2.0');
});

test('on JDK 25, a processor on the classpath of a build tool runs only when asked', async () => {
  const p = projectOf({ 'm/A.java': 'class A { @lombok.Getter int n; int twice = 2 * getN(); }' });
  const searchOrder = await p.engine.resolve({ dependencies: ['org.projectlombok:lombok:1.18.42'], env: p.env });
  p.modules = { m: { javaHome: await jdkHome(25), searchOrder } };
  expect(errorsIn(await p.build())).toMatch(/cannot find symbol/);
  p.modules.m.javacOptions = ['-proc:full'];
  await p.compile();
});
