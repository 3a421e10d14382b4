// Builds the JVM worker with Maven, and puts it in dist/worker.
import fs from 'node:fs';
import path from 'node:path';
import { root, run, whenChanged } from './shell.mjs';

const PROJECT = 'extension/jvm';

export async function buildWorker() {
  await whenChanged({ inputs: inputs(), stamp: 'dist/worker/.inputs' }, async () => {
    console.log('Building the JVM worker');
    const target = path.join(root, PROJECT, 'target');
    const installed = path.join(root, 'dist/worker');
    // Maven leaves behind the classes of deleted sources and the jars of dropped dependencies.
    fs.rmSync(target, { recursive: true, force: true });
    // Even in batch mode, Maven would print a colour code as it ends.
    const env = { ...process.env, MAVEN_OPTS: `${process.env.MAVEN_OPTS ?? ''} -Djansi.noreset=true` };
    await run('mvn', ['-q', '-B', '-f', `${PROJECT}/pom.xml`, 'package'], { env });
    fs.rmSync(installed, { recursive: true, force: true });
    fs.cpSync(path.join(target, 'worker'), installed, { recursive: true });
  });
}

export async function watchWorker() {
  const { watch } = await import('chokidar');
  let last = Promise.resolve();
  const build = () => (last = last.then(buildWorker).catch((error) => console.error(error.message)));
  watch(inputs(), { cwd: root, ignoreInitial: true }).on('all', build);
  await build();
}

function inputs() {
  return fs
    .readdirSync(path.join(root, PROJECT))
    .filter((name) => name !== 'target' && !name.startsWith('.'))
    .map((name) => `${PROJECT}/${name}`);
}
