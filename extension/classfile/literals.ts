import { type ConstantPool, Tag } from './constant-pool';

/** A number or string constant as Java spells it. `type` is a descriptor, which tells a `char` from an `int`. */
export function literalOf(pool: ConstantPool, index: number, type = ''): string {
  const tag = pool.tag(index);
  if (tag === Tag.String) return JSON.stringify(pool.text(index));
  if (tag === Tag.Utf8) return JSON.stringify(pool.utf8(index));
  const value = pool.number(index);
  if (typeof value === 'bigint') return `${value}L`;
  if (tag === Tag.Float) return `${decimal(shortestFloat(value))}f`;
  if (tag === Tag.Double) return decimal(value);
  if (type === 'Z' && (value === 0 || value === 1)) return String(value === 1);
  if (type === 'C' && value >= 0 && value <= 0xffff) return character(value);
  return String(value);
}

function decimal(value: number): string {
  if (Object.is(value, -0)) return '-0.0';
  const text = String(value);
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

/** The number with the fewest digits that is the same `float`. */
function shortestFloat(value: number): number {
  for (let digits = 1; digits <= 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Object.is(Math.fround(candidate), value)) return candidate;
  }
  return value;
}

function character(code: number): string {
  if (code < 0x20 || code > 0x7e) return `'\\u${code.toString(16).padStart(4, '0')}'`;
  return `'${String.fromCharCode(code).replace(/['\\]/, '\\$&')}'`;
}
