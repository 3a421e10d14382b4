// Writes the JSON schema that gives completion in spelter.json, from the same definition that validates it.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './shell.mjs';

export async function writeSchema(esbuild, nodeOptions) {
  const { outputFiles } = await esbuild.build({
    ...nodeOptions,
    absWorkingDir: root,
    entryPoints: ['extension/project/config-schema.ts'],
    bundle: true,
    format: 'esm',
    write: false,
  });
  const code = Buffer.from(outputFiles[0].contents).toString('base64');
  const { jsonSchema } = await import(`data:text/javascript;base64,${code}`);
  fs.mkdirSync(path.join(root, 'dist'), { recursive: true });
  fs.writeFileSync(path.join(root, 'dist/spelter.schema.json'), JSON.stringify(jsonSchema(), null, 2) + '\n');
}
