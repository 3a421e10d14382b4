// A compiler that fails reports no API. It still types the declarations, and those tell what an edit has changed.

/** `method` is for Java, and `value` for all other terms. A constructor goes by the name of its class. */
export type DeclarationKind = 'type' | 'value' | 'method' | 'implicit';

/** A class or a member, private ones too. */
export interface Declaration {
  name: string;
  kind: DeclarationKind;
  /** 0 in Java. */
  line: number;
  /** Of its owner, modifiers and type, and of an inline body. */
  hash: number;
}

/** The hash of a declaration whose type is in error. */
export const BROKEN = 0;

/** All of a source's declarations of one name and kind. */
export type Declared = [name: string, kind: DeclarationKind, hash: number];

/** The text from the line of one declaration up to that of the next. The first holds the package and the imports. */
export interface Passage {
  line: number;
  /** Comments and spacing don't count. */
  hash: string;
  names: ReadonlySet<string>;
}

export function summarise(declarations: Declaration[]): Declared[] {
  const found = new Map<string, Declared>();
  for (const { name, kind, hash } of declarations) {
    const sum = found.get(`${kind} ${name}`)?.[2] ?? 0;
    found.set(`${kind} ${name}`, [name, kind, (sum + hash) | 0]);
  }
  return [...found].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, declared]) => declared);
}
