// `npm run test:windows`: sets up whatever is missing, then runs all the tests under Wine. Arguments go to vitest.
import { installPackages, installTestPrograms } from './set-up.mjs';
import { run, runScript } from './shell.mjs';

await runScript(async () => {
  await installPackages();
  await installTestPrograms(['wine']);
  await run(process.execPath, ['scripts/build.mjs', 'cli', 'server', 'worker']);
  const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--project', 'windows', '--mode', 'thorough'];
  await run(process.execPath, [...vitest, ...process.argv.slice(2)]);
});
