/** Access flags. Some bits mean different things on a class, a field and a method. */
export const ACC = {
  PUBLIC: 0x0001,
  PRIVATE: 0x0002,
  PROTECTED: 0x0004,
  STATIC: 0x0008,
  FINAL: 0x0010,
  SUPER: 0x0020,
  SYNCHRONIZED: 0x0020,
  VOLATILE: 0x0040,
  BRIDGE: 0x0040,
  TRANSIENT: 0x0080,
  VARARGS: 0x0080,
  NATIVE: 0x0100,
  INTERFACE: 0x0200,
  ABSTRACT: 0x0400,
  STRICT: 0x0800,
  SYNTHETIC: 0x1000,
  ANNOTATION: 0x2000,
  ENUM: 0x4000,
  MODULE: 0x8000,
  MANDATED: 0x8000,
} as const;

export type FlagName = keyof typeof ACC;

/** Makes a function that spells those of the flags that are set as modifiers, each followed by a space. */
export function modifiers(...names: FlagName[]): (flags: number) => string {
  const known = new Map<number, string>();
  return (flags) => {
    let text = known.get(flags);
    if (text === undefined) {
      text = names
        .map((name) => (flags & ACC[name] ? `${name === 'STRICT' ? 'strictfp' : name.toLowerCase()} ` : ''))
        .join('');
      known.set(flags, text);
    }
    return text;
  };
}

const ACCESS: FlagName[] = ['PUBLIC', 'PRIVATE', 'PROTECTED', 'STATIC', 'FINAL'];
const FLAGS_OF = {
  class: [...ACCESS, 'SUPER', 'INTERFACE', 'ABSTRACT', 'SYNTHETIC', 'ANNOTATION', 'ENUM', 'MODULE'],
  field: [...ACCESS, 'VOLATILE', 'TRANSIENT', 'SYNTHETIC', 'ENUM'],
  method: [...ACCESS, 'SYNCHRONIZED', 'BRIDGE', 'VARARGS', 'NATIVE', 'ABSTRACT', 'STRICT', 'SYNTHETIC'],
  parameter: ['FINAL', 'SYNTHETIC', 'MANDATED'],
} satisfies Record<string, FlagName[]>;

/** The flags that are set, as the specification names them. */
export function flagNames(flags: number, holder: keyof typeof FLAGS_OF): string[] {
  const names: FlagName[] = FLAGS_OF[holder];
  return names.filter((name) => flags & ACC[name]).map((name) => `ACC_${name}`);
}
