import path from 'node:path';
import { STATE_FOLDER } from '../store/layout';

/** Where `spelter replay` leaves its builds for the editor's explorer. */
export function replayFileOf(root: string): string {
  return path.join(root, STATE_FOLDER, 'replay');
}
