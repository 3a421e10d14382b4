import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import type { Diagnostic } from '../model/diagnostic';
import type { CompileJob } from './job';
import { valueOf } from './options';

/**
 * A compiler that misreads a file speaks of illegal characters, which an editor doesn't show. This adds the cause and
 * the cure to the first error of each such source.
 */
export function withEncodingCauses(diagnostics: Diagnostic[], job: CompileJob): Diagnostic[] {
  const unchecked = new Map(
    (['scalac', 'javac'] as const).flatMap((compiler) =>
      (job[compiler]?.sources ?? []).map((file) => [job.pathOf(file), { file, compiler }] as const),
    ),
  );
  return diagnostics.map((diagnostic) => {
    const source = diagnostic.severity === 'error' ? unchecked.get(diagnostic.path) : undefined;
    if (!source || !fs.existsSync(source.file)) return diagnostic;
    unchecked.delete(diagnostic.path);
    const encoding = valueOf(job[source.compiler]?.options ?? [], '-encoding', '--encoding') ?? 'UTF-8';
    const cause = causeOf(fs.readFileSync(source.file), encoding, source.compiler, diagnostic);
    return cause === undefined ? diagnostic : { ...diagnostic, message: `${diagnostic.message}\n${cause}` };
  });
}

/** Scala 3 reads bytes that are not UTF-8 as U+FFFD without a word, in a string too. `text` is as it read the file. */
export function misreadingsOf(file: string, text: string, { scalac, pathOf }: CompileJob): Diagnostic[] {
  const at = text.indexOf('\uFFFD');
  if (at < 0 || valueOf(scalac?.options ?? [], '-encoding', '--encoding') !== undefined) return [];
  if (!fs.existsSync(file) || isUtf8(fs.readFileSync(file))) return [];
  const message = `The file is not in UTF-8, so scalac has replaced characters. ${cureFor('scalac', 'windows-1252')}`;
  return [{ severity: 'info', path: pathOf(file), line: text.slice(0, at).split('\n').length, message }];
}

function cureFor(compiler: string, encoding: string): string {
  return `Save it as UTF-8, or add "-encoding", "${encoding}" to ${compiler}Options.`;
}

function causeOf(bytes: Buffer, encoding: string, compiler: string, { range }: Diagnostic): string | undefined {
  if (!/^utf-?8$/i.test(encoding)) return undefined;
  const start = bytes.toString('hex', 0, 3);
  if (/^(fffe|feff)/.test(start)) return `The file is in UTF-16. ${cureFor(compiler, 'UTF-16')}`;
  if (!isUtf8(bytes))
    return `The file is not in UTF-8. ${cureFor(compiler, 'windows-1252')} Name the code page that it has.`;
  if (compiler === 'scalac' && bytes.includes('\r') && !bytes.includes('\n')) {
    return 'The lines of the file end in a carriage return alone, which scalac does not accept. Save it with LF or CRLF.';
  }
  const atStart = range?.startLine === 1 && range.startColumn === 1;
  if (start !== 'efbbbf' || !atStart) return undefined;
  return `The file starts with a byte-order mark, which ${compiler} does not accept. Save it as UTF-8 without one.`;
}
