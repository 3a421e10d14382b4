// Makes spelter.vsix.
import fs from 'node:fs';
import path from 'node:path';
import { writeNotices } from './notices.mjs';
import { root, run, runScript } from './shell.mjs';

const VSIX = 'spelter.vsix';
const LIMIT_MB = 25;

await runScript(async () => {
  await run(process.execPath, ['scripts/build.mjs']);
  writeNotices();

  // Until the owner fills in `repository`, the README's links have no address to be rewritten to.
  const { repository } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  const homeless = repository ? [] : ['--allow-missing-repository', '--no-rewrite-relative-links'];
  const vsce = 'node_modules/@vscode/vsce/vsce';
  await run(process.execPath, [vsce, 'package', '--out', VSIX, '--no-dependencies', ...homeless]);

  const megabytes = fs.statSync(path.join(root, VSIX)).size / 1e6;
  if (megabytes >= LIMIT_MB) {
    fs.rmSync(path.join(root, VSIX));
    throw new Error(`${VSIX} came to ${megabytes.toFixed(1)} MB, and must stay under ${LIMIT_MB} MB.`);
  }
});
