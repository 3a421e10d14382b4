// `npm start`: builds Spelter, then shows it at work on a scratch copy of the example.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { root, run, runScript } from './shell.mjs';

const CLI = path.join(root, 'dist/cli.js');
const EDIT = {
  file: 'core/src/shop/Money.scala',
  before: 'def percentOf(whole: Money): Int = (cents * 100 / whole.cents).toInt',
  after: 'def percentOf(whole: Money): Double = cents * 100.0 / whole.cents',
};

await runScript(async () => {
  await run(process.execPath, ['scripts/build.mjs']);

  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-'));
  const cwd = path.join(scratch, 'shop');
  fs.cpSync(path.join(root, 'examples/shop'), cwd, { recursive: true, filter: (file) => !file.endsWith('.spelter') });
  // With a cache and a server of its own, every run shows the same, and leaves nothing behind.
  const env = {
    ...process.env,
    SPELTER_BUILD_CACHE: path.join(scratch, 'cache'),
    SPELTER_SERVER_FOLDER: path.join(scratch, 'server'),
  };
  const spelter = (...args) => {
    console.log(`\n$ spelter ${args.join(' ')}`);
    return run(process.execPath, [CLI, ...args], { cwd, env });
  };
  try {
    console.log('This is a copy of examples/shop. The first run on a machine downloads the Scala compiler.');
    await spelter('build');
    edit(path.join(cwd, EDIT.file));
    await spelter('build');
    await spelter('why', 'Receipt.scala');
    await spelter('why', 'Tax.scala');
  } finally {
    await run(process.execPath, [CLI, 'stop', '--force'], { env, stdio: 'ignore' });
    fs.rmSync(scratch, { recursive: true, force: true });
  }
  console.log('\nNext: "npm link" gives you the spelter command, and "npm run package" the VS Code extension.');
});

function edit(file) {
  const text = fs.readFileSync(file, 'utf8');
  if (!text.includes(EDIT.before)) throw new Error(`${EDIT.file} no longer has the line to edit: ${EDIT.before}`);
  fs.writeFileSync(file, text.replace(EDIT.before, EDIT.after));
  console.log(`\nAn edit to ${EDIT.file}:\n  - ${EDIT.before}\n  + ${EDIT.after}`);
}
