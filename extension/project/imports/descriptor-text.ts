import { readIfPresent } from '../../store/sealed-file';
import { statOf } from '../../store/stamps';

/** A Java source without its comments and strings, on one line. Empty if there is none. */
export function codeOf(source: string): string {
  const text = statOf(source)?.isFile() ? readIfPresent(source)?.toString() : undefined;
  return text?.replace(/"(?:\\.|[^"\\])*"|\/\*[^]*?\*\/|\/\/.*/g, ' ').replace(/\s+/g, ' ') ?? '';
}

/** The clauses of a `module-info.java` that a module path rests on: `module a.b {`, then each `requires c.d;`. */
export function headerOf(descriptor: string): string[] {
  return codeOf(descriptor).match(/(?<![\w.])module [^{;]+\{|\brequires [^;]+;/g) ?? [];
}
