// `npm test`: sets up whatever is missing, then runs every check. Arguments go to vitest.
import { installPackages, installTestPrograms } from './set-up.mjs';
import { run, runScript } from './shell.mjs';

const node = (...args) => run(process.execPath, args);

await runScript(async () => {
  await installPackages();
  await installTestPrograms();
  await node('test/workbench/install.mjs');
  // The worker's build is also its lint: javac runs with -Xlint:all -Werror.
  await node('scripts/build.mjs');
  console.log('Checking the format, the lint rules and the types');
  await Promise.all(['lint', 'typecheck'].map((script) => run('npm', ['run', '--silent', script])));
  await node('node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2));
});
