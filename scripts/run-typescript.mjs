// Runs a TypeScript file of test/ or scripts/, which Node 20 can't do alone. Later arguments are the file's own.
import path from 'node:path';
import { runnerImport } from 'vite';

const [file] = process.argv.splice(2, 1);
await runnerImport(path.resolve(file));
