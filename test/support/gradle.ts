import path from 'node:path';
import { condaPackage } from './conda';

/** A PATH that leads with Gradle 9: that of `GRADLE9`, else conda-forge's, fetched once. */
export async function pathWithGradle9() {
  const cure = 'The tests need Gradle 9. Set GRADLE9 to its home';
  const home = process.env.GRADLE9 ?? (await condaPackage('gradle=9', cure, ['--no-deps']));
  return [path.join(home, 'bin'), process.env.PATH].join(path.delimiter);
}
