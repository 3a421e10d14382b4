import type { ClassFile } from './class-file';

/** They move with a comment, and only a debugger, a stack trace or a compiler reads them. */
const POSITIONAL = new Set(['LineNumberTable', 'SourceDebugExtension', 'TASTY']);
const LENGTH_SIZE = 4;

/** The bytes of a class file that decide what it does. They are no class file any more. */
export function withoutLines(c: ClassFile): Buffer {
  const code = c.methods.flatMap(({ attributes }) => attributes.filter(({ name }) => name === 'Code'));
  const inner = c.methods.flatMap((method) => c.attribute('Code', method)?.attributes ?? []);
  const gaps = [
    ...code.map(({ start }) => ({ start, end: start })),
    ...[...inner, ...c.attributes].filter(({ name }) => POSITIONAL.has(name)),
  ].sort((a, b) => a.start - b.start);
  const kept = gaps.map(({ start }, index) => c.bytes.subarray(gaps[index - 1]?.end ?? 0, start - LENGTH_SIZE));
  return Buffer.concat([...kept, c.bytes.subarray(gaps.at(-1)?.end ?? 0)]);
}
