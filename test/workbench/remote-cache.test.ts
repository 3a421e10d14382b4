import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../support/cache-servers';
import { Scratch } from './harness/scratch';
import { Workbench } from './harness/workbench';

test('credentials from the secret storage go to the host that they were given for, and to no other', async () => {
  const answer = ({ method }, response) => response.writeHead(method === 'PUT' ? 201 : 404).end();
  const [ours, other] = [await startServer(answer), await startServer(answer)];
  const scratch = new Scratch();
  const folder = scratch.write('shop', {
    'spelter.json': JSON.stringify({ modules: { main: { sources: ['src'] } } }),
    'src/Cart.java': 'class Cart { int items; }',
  });
  const bench = await Workbench.start({ folder });
  onTestFinished(async () => {
    await bench.stop();
    scratch.dispose();
  });
  const seenBy = ({ requests }) => new Set(requests.map(({ method, headers }) => `${method} ${headers.authorization}`));

  await bench.configure({ 'spelter.remoteCache': ours.url, 'spelter.remoteCacheWrite': true });
  await bench.run('Spelter: Set Remote Cache Credentials…');
  await bench.page.locator('.quick-input-box input[type=password]').fill('sesame');
  await bench.page.keyboard.press('Enter');
  await bench.notification('Saved the credentials').waitFor();
  await bench.build();
  expect(seenBy(ours)).toEqual(new Set(['GET Bearer sesame', 'HEAD Bearer sesame', 'PUT Bearer sesame']));

  await bench.configure({ 'spelter.remoteCache': other.url, 'spelter.remoteCacheWrite': false });
  fs.writeFileSync(path.join(folder, 'src/Cart.java'), 'class Cart { long items; }');
  await bench.build();
  expect(seenBy(other)).toEqual(new Set(['GET undefined']));
  expect(bench.log()).not.toContain('sesame');
});
