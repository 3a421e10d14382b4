import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Scratch } from './harness/scratch';
import { Workbench } from './harness/workbench';

const suite = (name: string, expected: number) => `import org.junit.jupiter.api.*;
class ${name}Test {
  @Test void costs() {
    Assertions.assertEquals(${expected}, ${name}.cents());
  }
}
`;

const scratch = new Scratch();
let bench: Workbench;

beforeAll(async () => {
  const checks = {
    sources: ['test'],
    dependsOn: ['main'],
    dependencies: ['org.junit.jupiter:junit-jupiter:5.13.4'],
    test: true,
  };
  const folder = scratch.write('cafe', {
    'spelter.json': JSON.stringify({ modules: { main: { sources: ['src'] }, checks } }),
    'src/Tea.java': 'class Tea { static int cents() { return 200; } }',
    'src/Cake.java': 'class Cake { static int cents() { return 350; } }',
    'test/TeaTest.java': suite('Tea', 200),
    'test/CakeTest.java': suite('Cake', 350),
  });
  bench = await Workbench.start({ folder });
});

afterEach(async ({ task }) => {
  if (task.result?.state === 'fail') await bench.keepEvidence(task.name);
});

afterAll(async () => {
  await bench?.stop();
  scratch.dispose();
});

test('after an edit only its suite runs, fails at its line, and says why it ran', async () => {
  const { page } = bench;
  await bench.build();
  await bench.run('Testing: Focus on Test Explorer View');
  await bench.run('Test: Run All Tests');
  await page.locator('.result-summary', { hasText: '2/2' }).waitFor();

  await bench.open('test/TeaTest.java');
  bench.edit('src/Tea.java', '200', '250');
  await bench.run('Test: Run All Tests');
  await page.locator('.result-summary', { hasText: '0/1' }).waitFor();
  const output = page.locator('.test-output-peek-message-container .xterm-rows');
  await expect
    .poll(async () => (await output.innerText()).replace(/\s/g, ''), { timeout: 60_000 })
    .toMatch(/TeaTestranbecauseitusesTea,whichchanged.*CakeTestwasspared/);

  const message = page.locator('.test-error-content-widget', { hasText: '250 != 200' });
  const line = page.locator('.view-line', { hasText: 'assertEquals' });
  await message.waitFor();
  expect(Math.abs((await message.boundingBox())!.y - (await line.boundingBox())!.y)).toBeLessThan(8);
});
