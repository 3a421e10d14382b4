import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { checkouts, describing } from '../../support/checkouts';
import { PATIENTLY } from '../../support/command-line';
import { processorIn } from '../../support/processors';

const { checkout, scratch } = checkouts();
const processedBy = (body: string, version?: string) =>
  checkout({
    'src/A.java': 'class A {}',
    ...describing({ m: { sources: ['src'], classpath: [processorIn(scratch(), body, version)] } }),
  });

test('nothing that a processor or its child writes reaches the protocol, and neither can read from it', async () => {
  const p = processedBy(String.raw`
    var out = new java.io.FileOutputStream(java.io.FileDescriptor.out);
    for (int id = 0; id < 20; id++) out.write(("{\"id\":" + id + ",\"failure\":{\"message\":\"\"}}\n").getBytes());
    new ProcessBuilder("sh", "-c", "cat; printf v1.2").inheritIO().start().waitFor();`);
  expect(await p.build()).toMatchObject({ ok: true, compiled: ['A.java'] });
});

test("a processor that calls System.exit is named, and another project's build goes on", async () => {
  const [reached, open] = ['reached', 'open'].map((name) => path.join(scratch(), name));
  const good = processedBy(`Files.writeString(Path.of(${JSON.stringify(reached)}), "");
    while (!Files.exists(Path.of(${JSON.stringify(open)}))) Thread.sleep(20);`);
  const bad = processedBy('System.exit(1);');
  const building = good.build();
  await expect.poll(() => fs.existsSync(reached), PATIENTLY).toBe(true);
  await expect(bad.build()).rejects.toThrow('P.process called System.exit');
  fs.writeFileSync(open, '');
  expect((await building).ok).toBe(true);
});

test('a processor that never returns is named, and holds up no other build', async () => {
  const cancel = new AbortController();
  const stalled: string[] = [];
  const stuck = processedBy('Thread.sleep(Long.MAX_VALUE);').build({
    signal: cancel.signal,
    onEvent: (event) => event.kind === 'stalled' && stalled.push(event.code),
  });
  expect((await checkout({ 'src/A.java': 'class A {}' }).build()).ok).toBe(true);
  await expect.poll(() => stalled, PATIENTLY).toEqual(['P.process']);
  cancel.abort();
  expect((await stuck).report.outcome).toBe('cancelled');
});

test('a run of processors alone has facts too', async () => {
  const p = processedBy('write("made");');
  p.write({ 'spelter.json': p.read('spelter.json').replace('"sources"', '"javacOptions":["-proc:only"],"sources"') });
  expect((await p.build()).ok).toBe(true);
  expect([...p.products().keys()]).toEqual(['m/made.txt']);
});

test("javac's own warning names the user's processor", async () => {
  const { notices } = await processedBy('', 'RELEASE_6').build();
  expect(notices).toEqual([expect.stringContaining("'RELEASE_6' from annotation processor 'P'")]);
});

test.for(['2.13.18', '3.3.7'])('Scala %s gives facts for every source, whatever its path or content', async (scala) => {
  const p = checkout({
    ...describing({ m: { sources: ['src'] } }, { scala }),
    'src/a\\b/A.scala': 'object A { def f: Int = 1 }',
    'src/a\\b/B.scala': 'object B { def g: Int = A.f }',
    'src/Empty.scala': '',
    'src/Package.scala': 'package p\nimport scala.util.Try',
    'src/Blank.java': '// nothing',
  });
  expect((await p.build()).ok).toBe(true);
  p.write({ 'src/a\\b/A.scala': 'object A { def f: String = "" }' });
  const { report } = await p.build();
  expect(report.diagnostics[0]).toMatchObject({ severity: 'error', path: 'src/a\\b/B.scala' });
});

test('a compile that succeeds with no facts for a source is reported', async () => {
  const p = checkout({
    ...describing({ m: { sources: ['src'], scalacOptions: ['-Ystop-after:parser'] } }, { scala: '2.13.18' }),
    'src/A.scala': 'object A',
  });
  await expect(p.build()).rejects.toThrow('reported nothing of src/A.scala');
});
