// Spelter on Windows' Node and JDK, under Wine. `npm test` runs a little of it, and `npm run test:windows` all.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { findJdk } from '../../extension/compilers/jdk';
import { Resolver } from '../../extension/compilers/resolver';
import { Workers } from '../../extension/compilers/workers';
import { scenarioNames, scenarioText, WORKER_FOLDER } from '../scenarios/runner';
import { withMaven } from '../support/build-tools';
import { commandLine } from '../support/command-line';
import { gradle9Home } from '../support/gradle';
import { CHECKS } from './checks';
import { MAVEN_PROJECT } from './checks/build-tools';
import type { Check } from './project';
import { asWindowsPath, type Guest, startGuest } from './wine';

const IS_THOROUGH = import.meta.env.MODE === 'thorough';
/** One scenario in so many is played. */
const STRIDE = IS_THOROUGH ? 5 : 64;

const onLinux = commandLine();
const workers = new Workers(WORKER_FOLDER);
const resolver = new Resolver(workers);
let guest: Guest;

beforeAll(async () => {
  guest = await startGuest();
});
afterAll(() => Promise.all([guest?.stop(), workers.close()]));

test.each(Object.keys(CHECKS).filter((name) => IS_THOROUGH || CHECKS[name].isQuick))('%s', async (name) => {
  const given = await fetched(CHECKS[name].needs ?? {});
  expect(await guest.ask('check', { name, given })).toBeNull();
});

const scenarios = scenarioNames()
  .filter((_, index) => index % STRIDE === 0)
  .map((name, index) => ({ name, intoJars: index % 2 === 1 }));

test.each(scenarios)('$name, into jars: $intoJars', async ({ name, intoJars }) => {
  const text = scenarioText(name);
  const tools = [...text.matchAll(/"([\w.-]+:[\w.-]+:\d[\w.-]*)"/g)].map(([, coordinates]) => coordinates);
  for (const [, scala] of text.matchAll(/"scala": *"([^"]+)"/g)) await fetched({ scala });
  await fetched({ tools });
  expect(await guest.ask('play', { text, intoJars })).toBeNull();
});

/** Fills the caches that the guest reads offline. */
async function fetched({ scala, tools = [], buildTool }: NonNullable<Check['needs']>) {
  const launch = { jdk: findJdk(process.env), env: process.env };
  if (scala !== undefined) await resolver.compiler(scala, launch);
  for (const coordinates of tools) await resolver.jars([coordinates], launch);
  if (buildTool === 'gradle') {
    return { bin: asWindowsPath(path.dirname(fs.realpathSync(path.join(await gradle9Home(), 'bin', 'gradle')))) };
  }
  if (buildTool === undefined) return {};
  const env = await withMaven('3.9.9');
  expect(await onLinux.run(onLinux.project(MAVEN_PROJECT), ['import'], { env })).toMatchObject({ status: 0 });
  const repository = path.join(os.homedir(), '.m2', 'repository');
  return { bin: asWindowsPath(env.PATH.split(path.delimiter)[0]), repository: asWindowsPath(repository) };
}
