import { createHash } from 'node:crypto';

/** SHA-256, in hexadecimal. */
export function digest(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** For telling a file or a name from its own earlier self, where 64 bits are plenty. */
export function shortDigest(content: string | Uint8Array): string {
  return digest(content).slice(0, 16);
}
