import path from 'node:path';
import { matcherOf } from '../../store/file-set';
import { readIfPresent } from '../../store/sealed-file';
import { statOf } from '../../store/stamps';
import type { CompilerCall } from '../importers/importer';
import type { Destinations } from './destinations';

export const DESCRIPTOR = 'module-info.java';

/** The clauses of a `module-info.java` that a module path rests on: `module a.b {`, then each `requires c.d;`. */
export function headerOf(descriptor: string): string[] {
  return codeOf(descriptor).match(/(?<![\w.])module [^{;]+\{|\brequires [^;]+;/g) ?? [];
}

/** A Java source without its comments and strings, on one line. Empty if there is none. */
export function codeOf(source: string): string {
  const text = statOf(source)?.isFile() ? readIfPresent(source)?.toString() : undefined;
  return text?.replace(/"(?:\\.|[^"\\])*"|\/\*[^]*?\*\/|\/\/.*/g, ' ').replace(/\s+/g, ' ') ?? '';
}

/** The name in the `module-info.java` that a call compiles, if there is one. */
export function declaredModuleOf(call: CompilerCall, destinations: Destinations): string | undefined {
  const replaced = destinations.shareOf(call).except.map(matcherOf);
  const descriptors = call.sources.flatMap((set) => {
    const file = path.basename(set.folder) === DESCRIPTOR ? set.folder : path.join(set.folder, DESCRIPTOR);
    return matcherOf(set)(file) && !replaced.some((holds) => holds(file)) ? [file] : [];
  });
  return descriptors.flatMap(headerOf)[0]?.replace(/^module | |\{/g, '');
}
