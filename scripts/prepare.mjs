// npm runs this before it packs the command, also when it installs it from a git URL.
import { writeNotices } from './notices.mjs';
import { run, runScript } from './shell.mjs';

await runScript(async () => {
  // `npm pack` prints the tarball's name on standard output, and nothing else may.
  await run(process.execPath, ['scripts/build.mjs'], { stdio: ['ignore', 2, 2] });
  writeNotices();
});
