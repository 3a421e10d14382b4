import { OPEN_FILES_ARE_LOCKED } from '../archive/sharing';
import { codeOf, messageOf, SpelterError } from '../model/errors';

const CURES: Record<string, string> = {
  ENOSPC: 'The disk is full. Make room',
  EDQUOT: 'The disk quota is used up. Make room',
  EROFS: 'The file system is read-only. Make it writable or choose another output',
  EACCES: 'Permission was denied. Change the permissions or choose another output',
  EPERM: OPEN_FILES_ARE_LOCKED
    ? 'Another program holds the file, or permission was denied. Close that program or change the permissions'
    : 'Permission was denied. Change the permissions or choose another output',
  EBUSY: 'Another program holds the file. Close that',
  EEXIST: 'A file is where a folder must be. Move it away',
  ENOTDIR: 'A file is where a folder must be. Move it away',
  EISDIR: 'A folder is where a file must be. Move it away',
  ENOENT: 'A file went away during the build. Wait for what moved it',
  ELOOP: 'Links lead in a circle. Remove one',
  EMFILE: 'Too many files are open. Raise the limit',
  ENAMETOOLONG: 'The name is too long for this file system. Shorten it',
};

/** Turns what the system refuses into one message with the cause and the cure. */
export function explained<T>(work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) => {
    const isOfSystem = error instanceof Error && 'syscall' in error;
    const cure = CURES[codeOf(error) ?? ''] ?? (isOfSystem ? 'The system refused a step. Remove the cause' : undefined);
    throw cure === undefined
      ? error
      : new SpelterError(`${cure}, and build again (${messageOf(error)}).`, { cause: error });
  });
}
