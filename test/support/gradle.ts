import path from 'node:path';
import { condaPackage } from './conda';

/** That of `GRADLE9`, else conda-forge's, fetched once. */
export async function gradle9Home() {
  const cure = 'The tests need Gradle 9. Set GRADLE9 to its home';
  return process.env.GRADLE9 ?? (await condaPackage('gradle=9', cure, ['--no-deps']));
}

export async function pathWithGradle9() {
  return [path.join(await gradle9Home(), 'bin'), process.env.PATH].join(path.delimiter);
}
