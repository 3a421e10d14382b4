import path from 'node:path';
import { STATE_FOLDER, stateFolder } from './layout';
import { readSealed, writeSealed } from './sealed-file';

const FILE = 'dismissed';

/** The ids of the advice that the user has put away. */
export function readDismissed(root: string): string[] {
  const [ids = []] = readSealed(path.join(root, STATE_FOLDER, FILE))?.batches ?? [];
  return ids.filter((id) => typeof id === 'string');
}

export function setDismissed(root: string, id: string, isDismissed: boolean): void {
  const others = readDismissed(root).filter((each) => each !== id);
  writeSealed(path.join(stateFolder(root), FILE), [isDismissed ? [...others, id] : others]);
}
