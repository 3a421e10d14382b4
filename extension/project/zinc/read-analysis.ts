import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { Jar } from '../../archive/jar';
import { codeOf, messageOf, SpelterError } from '../../model/errors';
import { readConsistentFormat } from './consistent-format';
import { readProtobufFormat } from './protobuf-format';
import { UnknownVersion, type ZincAnalysis } from './zinc-analysis';

const UNPACKED_LIMIT = 1 << 30;
const WHERE = 'sbt prints the right path for "show Compile/compileAnalysisFile".';

/** sbt gives both formats one file name, so the first bytes decide. */
export function readZincAnalysis(file: string): ZincAnalysis {
  try {
    const bytes = fs.readFileSync(file);
    const magic = bytes.toString('hex', 0, 2);
    if (magic === '1f8b') return readConsistentFormat(gunzipSync(bytes, { maxOutputLength: UNPACKED_LIMIT }));
    const zip = magic === '504b' ? Jar.openSync(file) : undefined;
    if (!zip?.entries.has('inc_compile.bin')) {
      throw new SpelterError(`${file} is not an analysis in one of Zinc's two binary formats. ${WHERE}`);
    }
    const apis = zip.entries.has('api_companions.bin') ? zip.read('api_companions.bin') : undefined;
    return readProtobufFormat(zip.read('inc_compile.bin'), apis);
  } catch (error) {
    if (error instanceof SpelterError && !error.cause) throw error;
    if (codeOf(error) === 'ENOENT') throw new SpelterError(`${file} does not exist. ${WHERE}`);
    if (error instanceof UnknownVersion) {
      throw new SpelterError(
        `${file} has an unknown format version (Zinc's ${error.message}). A newer Spelter may read it.`,
      );
    }
    const cause = messageOf(error instanceof SpelterError ? error.cause : error);
    throw new SpelterError(
      `${file} can't be read as Zinc's analysis: ${cause}. Compile again to have it written anew.`,
    );
  }
}
