// Windows takes a path in any case. VS Code says c:\shop where a shell and a build tool say C:\Shop, and Spelter compares
// paths as text. So a path that comes from outside is given one spelling.
import path from 'node:path';
import { linksResolved } from './stamps';

/** For an absolute path. The part of it that exists gets the case that it has on disk, and links stay as they are. */
export function withCaseOnDisk(file: string): string {
  if (process.platform !== 'win32') return file;
  const real = realPathIfAny(file);
  if (real?.toLowerCase() === file.toLowerCase()) return real.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  const parent = path.dirname(file);
  if (parent === file) return file.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  return path.join(withCaseOnDisk(parent), path.basename(file));
}

/** The name under which a file is on disk, if that differs from the given one only in case. */
export function otherCaseOf(file: string): string | undefined {
  const [given, real] = [path.basename(file), path.basename(realPathIfAny(file) ?? file)];
  return real !== given && real.toLowerCase() === given.toLowerCase() ? real : undefined;
}

function realPathIfAny(file: string): string | undefined {
  try {
    return linksResolved(file);
  } catch {
    return undefined;
  }
}
