// Builds the JVM worker, and the jars that go into a build tool's JVM, with Maven, and puts them in dist/worker.
import fs from 'node:fs';
import path from 'node:path';
import { root, run, whenChanged } from './shell.mjs';

const PROJECTS = [
  {
    title: 'the agent, the extension for Maven and the runner of tests',
    folder: 'extension/jvm-tools',
    made: 'tools',
    installed: 'dist/worker/tools',
  },
  { title: 'the JVM worker', folder: 'extension/jvm', made: 'worker', installed: 'dist/worker' },
];

export async function buildWorker() {
  for (const project of PROJECTS) {
    await whenChanged({ inputs: inputsOf(project), stamp: `${project.installed}/.inputs` }, () => build(project));
  }
}

export async function watchWorker() {
  const { watch } = await import('chokidar');
  let last = Promise.resolve();
  const build = () => (last = last.then(buildWorker).catch((error) => console.error(error.message)));
  watch(PROJECTS.flatMap(inputsOf), { cwd: root, ignoreInitial: true }).on('all', build);
  await build();
}

async function build({ title, folder, made, installed }) {
  console.log(`Building ${title}`);
  const [target, destination] = [path.join(root, folder, 'target'), path.join(root, installed)];
  // Maven leaves behind the classes of deleted sources and the jars of dropped dependencies.
  fs.rmSync(target, { recursive: true, force: true });
  // Even in batch mode, Maven would print a colour code as it ends.
  const env = {
    ...process.env,
    MAVEN_OPTS: `${process.env.MAVEN_OPTS ?? ''} -Djansi.noreset=true -XX:TieredStopAtLevel=1`,
  };
  await run('mvn', ['-q', '-B', '-f', `${folder}/pom.xml`, 'package'], { env });
  const stale = fs.existsSync(destination) ? fs.readdirSync(destination).filter((name) => name !== 'tools') : [];
  for (const name of stale) fs.rmSync(path.join(destination, name), { recursive: true });
  fs.cpSync(path.join(target, made), destination, { recursive: true });
}

function inputsOf({ folder }) {
  return fs
    .readdirSync(path.join(root, folder))
    .filter((name) => name !== 'target' && !name.startsWith('.'))
    .map((name) => `${folder}/${name}`);
}
