// What the scripts share: running programs, and doing a piece of work only when its inputs have changed.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = path.dirname(path.dirname(fileURLToPath(import.meta.url)));

/** A failure ends the script with its message and no stack trace. */
export async function runScript(main) {
  try {
    await main();
  } catch (error) {
    console.error(error.message);
    process.exit(1);
  }
}

export function run(command, args, options = {}) {
  // On Windows npm and mvn are batch files, which only a shell can start.
  const shell = process.platform === 'win32' && ['npm', 'mvn'].includes(command);
  return new Promise((resolve, reject) => {
    spawn(command, args, { cwd: root, stdio: 'inherit', shell, ...options })
      .on('error', (error) =>
        reject(error.code === 'ENOENT' ? new Error(`${command} was not found. Install it, or add it to PATH.`) : error),
      )
      .on('close', (status) => (status === 0 ? resolve() : reject(new Error(`Failed: ${command} ${args.join(' ')}`))));
  });
}

/** Does `work` unless `stamp` records that it was done for these inputs: files or folders, relative to the root. */
export async function whenChanged({ inputs, stamp }, work) {
  const file = path.join(root, stamp);
  const digest = digestOf(inputs);
  if (fs.existsSync(file) && fs.readFileSync(file, 'utf8') === digest) return;
  fs.rmSync(file, { force: true });
  await work();
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, digest);
}

function digestOf(inputs) {
  const hash = createHash('sha256');
  const add = (input) => {
    const file = path.join(root, input);
    if (!fs.statSync(file).isDirectory()) hash.update(`${input}\0`).update(fs.readFileSync(file));
    else for (const name of fs.readdirSync(file).sort()) add(`${input}/${name}`);
  };
  inputs.forEach(add);
  return hash.digest('hex');
}
