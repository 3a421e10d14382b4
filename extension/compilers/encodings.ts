import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import type { Diagnostic } from '../model/diagnostic';
import type { CompileJob } from './compile';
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

function causeOf(bytes: Buffer, encoding: string, compiler: string, { range }: Diagnostic): string | undefined {
  if (!/^utf-?8$/i.test(encoding)) return undefined;
  const cure = (name: string) => `Save it as UTF-8, or add "-encoding", "${name}" to ${compiler}Options.`;
  const start = bytes.toString('hex', 0, 3);
  if (/^(fffe|feff)/.test(start)) return `The file is in UTF-16. ${cure('UTF-16')}`;
  if (!isUtf8(bytes)) return `The file is not in UTF-8. ${cure('windows-1252')} Name the code page that it has.`;
  const atStart = range?.startLine === 1 && range.startColumn === 1;
  if (start !== 'efbbbf' || !atStart) return undefined;
  return `The file starts with a byte-order mark, which ${compiler} does not accept. Save it as UTF-8 without one.`;
}
