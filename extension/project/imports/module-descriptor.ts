import path from 'node:path';
import { matcherOf } from '../../store/file-set';
import type { CompilerCall } from '../importers/importer';
import { headerOf } from './descriptor-text';
import type { Destinations } from './destinations';

export const DESCRIPTOR = 'module-info.java';

/** The name in the `module-info.java` that a call compiles, if there is one. */
export function declaredModuleOf(call: CompilerCall, destinations: Destinations): string | undefined {
  const replaced = destinations.shareOf(call).except.map(matcherOf);
  const descriptors = call.sources.flatMap((set) => {
    const file = path.basename(set.folder) === DESCRIPTOR ? set.folder : path.join(set.folder, DESCRIPTOR);
    return matcherOf(set)(file) && !replaced.some((holds) => holds(file)) ? [file] : [];
  });
  return descriptors.flatMap(headerOf)[0]?.replace(/^module | |\{/g, '');
}
