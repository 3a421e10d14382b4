// Preloaded into a build. It sends its own process SIGKILL at change number KILL_AT to the disk, and if it gets to the
// end instead, says how many there were. A write that is hit gets half of its data out first.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const CHANGES = 'appendFile copyFile cp link mkdir rename rm rmdir symlink truncate unlink utimes write writeFile';
const target = Number(process.env.KILL_AT ?? -1);
const { writeFileSync } = fs;
let changes = 0;

function watch(owner, name) {
  const original = owner[name];
  if (!original) return;
  owner[name] = Object.assign(function (...args) {
    const [file, data] = args;
    if (file !== 1 && file !== 2 && changes++ === target) {
      try {
        if (name.startsWith('writeFile') && data?.slice) writeFileSync(file, data.slice(0, data.length >> 1));
      } finally {
        // Also if the write fails, as the first one into a folder that is yet to be made does.
        process.kill(process.pid, 'SIGKILL');
      }
    }
    return original.apply(this, args);
  }, original);
}

for (const name of CHANGES.split(' ')) {
  watch(fs, name);
  watch(fs, `${name}Sync`);
  watch(fs.promises, name);
}
syncBuiltinESMExports();
process.on('exit', () => console.error(`${changes} changes`));
