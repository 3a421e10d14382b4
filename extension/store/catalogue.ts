// A cache is asked by key, and can't be searched. So each module has a catalogue of its recent entries, one a line,
// the latest last. It only says where to look: an entry is still read by its key, and checked as any other.
import type { BuildCache } from './build-cache';
import type { RemoteCache } from './remote-cache';
import { distanceBetween, emptySketch, type Sketch } from './sketch';

export interface Listed {
  key: string;
  /** The digest of the classpath that it was compiled against. */
  classpath: string;
  sketch: Sketch;
}

export const MAX_LISTED = 64;
const LATEST_KEPT = 16;
/** About four times `MAX_LISTED` lines, so that few builds pay for the thinning. */
const MAX_LOCAL_BYTES = 112 << 10;
const LINE = /^([0-9a-f]{64}) ([0-9a-f]{1,64}) ([\w-]{342})$/gm;

export function listedLocally(name: string, local: BuildCache): Listed[] {
  return parse(local.log(name));
}

export function listLocally(name: string, entry: Listed, local: BuildCache): void {
  if (local.appendToLog(name, bytesOf([entry])) > MAX_LOCAL_BYTES)
    local.replaceLog(name, bytesOf(thinned(listedLocally(name, local))));
}

export async function listedRemotely(name: string, remote: RemoteCache): Promise<Listed[]> {
  return parse((await remote.find(name))?.answer);
}

/**
 * Gives whether it went well. The protocol has no way to append, so of two writers at one moment, one's entry may be
 * found only by its key.
 */
export async function listRemotely(name: string, entry: Listed, remote: RemoteCache): Promise<boolean> {
  const entries = thinned([...(await listedRemotely(name, remote)), entry]);
  return (await remote.put(name, bytesOf(entries), [])) !== undefined;
}

/**
 * A day of edits on one branch must not push out the other branches. So beside the latest entries, those stay that are
 * least like the next one, as the last before a switch is.
 */
export function thinned(entries: Listed[]): Listed[] {
  const lastAt = new Map(entries.map(({ key }, at) => [key, at]));
  const ranked = entries.flatMap((entry, at) => {
    const next = at < entries.length - LATEST_KEPT ? entries[at + 1] : undefined;
    const gap = next ? distanceBetween(entry.sketch, next.sketch, 0) : Number.MAX_SAFE_INTEGER;
    return lastAt.get(entry.key) === at ? { entry, at, gap } : [];
  });
  return ranked
    .sort((a, b) => b.gap - a.gap || b.at - a.at)
    .slice(0, MAX_LISTED)
    .sort((a, b) => a.at - b.at)
    .map(({ entry }) => entry);
}

/** A line starts with its break, so that one which was cut doesn't spoil the next. */
function bytesOf(entries: Listed[]): Buffer {
  const lineOf = ({ key, classpath, sketch }: Listed) =>
    `\n${key} ${classpath} ${Buffer.from(sketch.buffer).toString('base64url')}`;
  return Buffer.from(entries.map(lineOf).join(''));
}

function parse(bytes: Buffer | undefined): Listed[] {
  return [...(bytes?.toString('latin1') ?? '').matchAll(LINE)].map(([, key = '', classpath = '', encoded = '']) => {
    const sketch = emptySketch();
    Buffer.from(sketch.buffer).write(encoded, 'base64url');
    return { key, classpath, sketch };
  });
}
