import { remove } from '../archive/sharing';
import { JarReplaced } from '../model/errors';
import type { ModuleBuild } from './context';

/** The compilers may have read the old jar or the new one, so nothing that came of them can be kept for either. */
export function checkLibrariesAreAsRead({ toolchain, layout }: ModuleBuild): void {
  const replaced = toolchain.classpath.libraries.find((library) => !library.isAsRead());
  if (!replaced) return;
  remove(layout.failure);
  throw new JarReplaced(`${replaced.path} keeps changing during the build. Wait for what writes it, and build again.`);
}
