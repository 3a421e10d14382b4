/** As ISO 8601 has it, and as `java.util.Date` prints it. */
const DATE = /\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.]*(Z|[+-]\d\d:?\d\d)?|\w{3} \w{3} \d\d \d\d:\d\d:\d\d \S+ \d{4}/g;
/** The lines in which a generator may say when it ran, to no effect on a program. */
const DATED_LINES: Record<string, RegExp> = {
  java: /^.*(@[\w.]*Generated\b|^\s*(date\s*=|\/\/|\/?\*)).*$/gm,
  scala: /^\s*(\/\/|\/?\*).*$/gm,
  properties: /^[#!].*$/gm,
};

/** Whether two versions of a generated file differ at most in a date within a comment or `@Generated`. */
export function sameButForDates(name: string, one: Uint8Array, other: Uint8Array): boolean {
  const dated = DATED_LINES[/\.(java|scala|properties)$/.exec(name)?.[1] ?? ''];
  return dated ? withoutDates(one, dated) === withoutDates(other, dated) : Buffer.compare(one, other) === 0;
}

function withoutDates(bytes: Uint8Array, lines: RegExp): string {
  return Buffer.from(bytes)
    .toString('latin1')
    .replace(lines, (line) => line.replace(DATE, ''));
}
