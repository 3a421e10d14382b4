import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

const FOLDER = join(import.meta.dirname, '../../.cache/libraries');

/** One published jar without its dependencies, by `group:artifact:version[:jar:classifier]`. Maven fetches it the first time. */
export async function libraryJar(coordinates: string) {
  const [, artifact, version, , classifier] = coordinates.split(':');
  const path = join(FOLDER, `${artifact}-${version}${classifier ? `-${classifier}` : ''}.jar`);
  if (!existsSync(path)) {
    const options = [`-Dartifact=${coordinates}`, `-DoutputDirectory=${FOLDER}`];
    await promisify(execFile)('mvn', ['-q', '-B', 'dependency:copy', ...options]);
  }
  return path;
}
