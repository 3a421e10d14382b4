import path from 'node:path';
import type { ClassFile, Member } from '../classfile/class-file';
import { ACC } from '../classfile/flags';
import { linesOf } from '../classfile/listing';
import type { Target } from '../model/bytecode';
import { SpelterError } from '../model/errors';
import type { Shelf } from './shelf';
import { findSource, type Surroundings } from './surroundings';

/** The method that a line of a source was compiled into, or else the class whose code is nearest. */
export function locateLine(shelf: Shelf, file: string, line: number, around: Surroundings | undefined): Target {
  const found = around && findSource(file, around);
  const name = path.basename(file);
  if (!found) throw new SpelterError(`${name} has not been built. Run Spelter: Build, then ask again.`);
  const places = found.source.products
    .filter((product) => product.path.endsWith('.class'))
    .map((product) => ({ container: found.output, entry: product.path }));

  let best: { target: Target; rank: number[] } | undefined;
  for (const place of places) {
    const c = shelf.classAt(place);
    for (const method of c.methods) {
      const rank = rankOf(c, method, line);
      if (!rank || (best && compare(rank, best.rank) >= 0)) continue;
      const isNear = (rank[0] ?? 0) <= NEAR;
      const member = { name: method.name, descriptor: method.descriptor };
      best = { rank, target: isNear ? { place, member, line } : { place } };
    }
  }
  const [first] = places;
  if (!first) throw new SpelterError(`${name} defines no class, so it has no bytecode.`);
  return best?.target ?? { place: first };
}

/** A line this far from any code, such as a signature or a closing brace, still means that method. */
const NEAR = 3;

/** Lower is better. Compilers give forwarders and accessors the line of what they stand for, so those come last. */
function rankOf(c: ClassFile, method: Member, line: number): number[] | undefined {
  const code = c.attribute('Code', method);
  const lines = code ? [...linesOf(c, code).values()] : [];
  if (!code || lines.length === 0) return undefined;
  // The code that follows a line is more likely to be meant than the code before it.
  const distance = lines.reduce(
    (least, each) => Math.min(least, each >= line ? each - line : line - each + 0.5),
    Infinity,
  );
  return [distance, method.flags & (ACC.SYNTHETIC | ACC.BRIDGE) ? 1 : 0, -code.bytecode.bytes.length];
}

function compare(a: number[], b: number[]): number {
  return a.map((value, i) => value - (b[i] ?? 0)).find((difference) => difference !== 0) ?? 0;
}
