/** FNV-1a, for where `node:crypto` is too slow to load or to run. `start` goes on from an earlier hash. */
export function fnv(text: string, start = 0x811c9dc5): number {
  let hash = start;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash >>> 0;
}
