import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Engine } from '../../../extension/engine/engine';
import { headlineOf } from '../../../extension/insight/headline';
import { loadProject } from '../../../extension/project/load';
import { WORKER_FOLDER } from '../../scenarios/runner';
import { writeFiles } from '../../support/project-files';

const LIBRARIES = ['keys', 'locks', 'doors', 'paint'];
const library = (name: string, ...dependsOn: string[]) => ({ sources: [name], output: `built/${name}.jar`, dependsOn });
const modules = {
  keys: library('keys'),
  locks: library('locks', 'keys'),
  doors: library('doors', 'locks'),
  paint: library('paint'),
  app: { sources: ['app'], classpath: LIBRARIES.map((name) => `${name}.jar`) },
};

test('a change to a library reaches the users of those that rest on it, and no others', async () => {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-chains-')));
  const engine = new Engine({ workerFolder: WORKER_FOLDER });
  onTestFinished(async () => {
    await engine.dispose();
    fs.rmSync(root, { recursive: true });
  });
  const env = { ...process.env, SPELTER_BUILD_CACHE_MB: '0' };
  const buildWith = async (files) => {
    writeFiles(root, {}, files);
    const request = { project: await loadProject(root, { env }), env, trigger: 'terminal' } as const;
    expect((await engine.build({ ...request, modules: LIBRARIES })).ok).toBe(true);
    // A copy is a library, where a module's own output would make that module a dependency.
    fs.cpSync(path.join(root, 'built'), root, { recursive: true });
    return engine.build({ ...request, project: await loadProject(root, { env }), modules: ['app'] });
  };
  const compiledIn = (report) => report.modules[0].waves.flatMap(({ sources }) => sources);

  await buildWith({
    'spelter.json': JSON.stringify({ scala: '2.13.18', modules }),
    'keys/Key.scala': 'package keys; class Key',
    'locks/Lock.scala': 'package locks; class Lock; object Lock { implicit def of(implicit k: keys.Key): Lock = null }',
    'doors/Door.scala': `package doors
      class Door
      trait Plain { implicit def plain: Door = null }
      object Door extends Plain { implicit def locked(implicit lock: locks.Lock): Door = null }`,
    'paint/Colour.scala': 'package paint; class Colour',
    'app/House.scala': 'object House { val door = implicitly[doors.Door] }',
    'app/Fence.scala': 'object Fence { val colour = new paint.Colour }',
  });

  const beneath = await buildWith({
    'keys/Key.scala': 'package keys; class Key; object Key { implicit val k: Key = null }',
  });
  expect(compiledIn(beneath)).toMatchObject([
    {
      path: 'app/House.scala',
      reasons: expect.arrayContaining([expect.objectContaining({ kind: 'library-beneath-changed' })]),
    },
  ]);
  expect(headlineOf(beneath)).toBe('`keys.jar` changed, so 1 of 2 sources was compiled.');

  const beside = await buildWith({ 'paint/Colour.scala': 'package paint; class Colour { def hue = 1 }' });
  expect(compiledIn(beside).map((source) => source.path)).toEqual(['app/Fence.scala']);
});
