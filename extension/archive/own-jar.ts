import { lastWholeDirectory, recordLength } from './central-directory';
import { readAt, withFile } from './files';
import { LOCAL_HEADER } from './zip-format';
import { compress, isOwnFormat, isOwnHeader, localHeader } from './zip-records';

/** The signature, the version and the flags, which every header that is written here starts with. */
const OWN_START = localHeader('', compress(new Uint8Array())).subarray(0, 8);

/** Whether every entry of a jar is as this folder's code writes it, or else the file is the start of such a jar. */
export function isOwnJar(path: string): boolean {
  return withFile(path, 'r', (fd) => {
    const directory = lastWholeDirectory(fd);
    if (directory) return isOwnFormat(directory) && !hasFileModes(directory.bytes);
    const head = readAt(fd, 0, LOCAL_HEADER.size);
    if (head.length === LOCAL_HEADER.size) return isOwnHeader(head);
    return head.subarray(0, OWN_START.length).equals(OWN_START.subarray(0, head.length));
  });
}

/** Gradle's reproducible jars have the same date and flags, and differ in this. */
function hasFileModes(directory: Buffer): boolean {
  for (let at = 0; at < directory.length; at += recordLength(directory, at)) {
    if (directory.readUInt32LE(at + 38) !== 0) return true;
  }
  return false;
}
