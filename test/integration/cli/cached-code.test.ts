import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { commandLine, REPOSITORY, replaceIn } from '../../support/command-line';

const { env, project, run } = commandLine();

test("the command's compiled code is kept, and not used once it is cut short or of another build", async () => {
  const dist = project({});
  for (const file of ['cli.js', 'server.js'])
    fs.copyFileSync(path.join(REPOSITORY, 'dist', file), path.join(dist, file));
  const help = async () => (await run(dist, ['--help'], { cli: path.join(dist, 'cli.js') })).stdout;
  const first = await help();
  const [cache] = fs.readdirSync(env.SPELTER_SERVER_FOLDER).map((name) => path.join(env.SPELTER_SERVER_FOLDER, name));
  const { ino, size } = fs.statSync(cache);
  expect(await help()).toBe(first);
  expect(fs.statSync(cache).ino).toBe(ino);

  fs.truncateSync(cache, size >> 1);
  expect(await help()).toBe(first);
  expect(fs.statSync(cache).size).toBeGreaterThan(size >> 1);

  // Of the same length, which is all that V8 checks.
  replaceIn(dist, 'server.js', 'Exit status', 'EXIT STATUS');
  expect(await help()).toContain('EXIT STATUS');
});
