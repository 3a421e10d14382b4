import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const EXAMPLES = path.resolve(import.meta.dirname, '../../../examples');

/** A temporary folder for the projects of one test file. */
export class Scratch {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-projects-')));

  /** An unbuilt copy of an example. Gives its folder. */
  example(name: string) {
    const folder = path.join(this.root, name);
    fs.cpSync(path.join(EXAMPLES, name), folder, {
      recursive: true,
      filter: (file) => path.basename(file) !== '.spelter',
    });
    return folder;
  }

  /** Writes files into a folder, and gives it. */
  write(name: string, files: Record<string, string>) {
    const folder = path.join(this.root, name);
    for (const [file, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
      fs.writeFileSync(path.join(folder, file), text);
    }
    return folder;
  }

  dispose() {
    fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }
}
