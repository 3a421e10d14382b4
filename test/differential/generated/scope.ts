import {
  BUILT_IN,
  isGeneric,
  memberKindsOf,
  precedes,
  type Member,
  type MemberKind,
  type Program,
  type Type,
  type Use,
} from './program';

/** A built-in type, `T`, or a type of the program. */
export type Resolved = string | Type;

export interface Declared extends Omit<Member, 'type' | 'param'> {
  owner: Type;
  type: Resolved;
  param?: Resolved;
  overrides?: boolean;
}

const NEEDED: Partial<Record<Type['kind'], Member>> = {
  enum: { kind: 'case', name: 'None', type: 'int', value: 0 },
  sealed: { kind: 'case', name: 'None', type: 'int', value: 0 },
  value: { kind: 'field', name: 'raw', type: 'int', value: 0 },
};

/**
 * What names mean from inside one type. It is a rough copy of the languages' rules, only there to make most programs
 * compile: where it is wrong, the program has an error, and the search compares verdicts.
 */
export class Scope {
  constructor(
    readonly program: Program,
    readonly self: Type,
  ) {}

  of(type: Type) {
    return new Scope(this.program, type);
  }

  get visible() {
    const { module, language } = this.self;
    const speaks = (type: Type) =>
      language === 'scala' || type.language === 'java' || ['class', 'interface', 'record'].includes(type.kind);
    return this.program.types.filter((type) => type.module <= module && speaks(type));
  }

  /** Java prefers the package that a source is in, and Scala the one that it imports. */
  find(name?: string): Type | undefined {
    if (name === this.self.name) return this.self;
    const named = this.visible.filter((type) => type.name === name);
    return named.find((type) => (type.pkg === this.self.pkg) === (this.self.language === 'java')) ?? named[0];
  }

  resolve(name: string): Resolved {
    if (name === 'T') return isGeneric(this.self) ? 'T' : 'String';
    if (BUILT_IN.includes(name)) return name;
    const type = this.find(name);
    return type && type.kind !== 'top' && type.kind !== 'annotation' ? type : 'Object';
  }

  /** The class first, if there is one. */
  get parents(): Type[] {
    const { self } = this;
    if (!['class', 'interface', 'record'].includes(self.kind)) return [];
    const named = [...new Set(self.parents)]
      .flatMap((name) => this.find(name) ?? [])
      .filter((type) => precedes(type, self));
    const superclass = self.kind === 'class' ? named.filter(({ kind }) => kind === 'class').slice(0, 1) : [];
    const mixes = (type: Type) => type.kind === 'interface' && (self.language === 'scala' || type.language === 'java');
    return [...superclass, ...named.filter(mixes)];
  }

  get ancestors(): Type[] {
    return [...new Set(this.parents.flatMap((parent) => [parent, ...this.of(parent).ancestors]))];
  }

  /** Its own members, made to agree with those that it inherits. */
  get declared(): Declared[] {
    const { self } = this;
    const inherited = this.inherited;
    const written = self.members.filter(({ kind }) => memberKindsOf(self).includes(kind));
    const needed = NEEDED[self.kind];
    if (needed && !written.some(({ kind }) => kind === needed.kind)) written.push(needed);

    const own = written.flatMap((member): Declared[] => {
      const declared = this.declare(member);
      const above = inherited.find((other) => clashes(other, declared));
      if (above?.kind === 'field' && self.language === 'scala') return [];
      return [above?.kind === 'method' ? { ...overriding(above, self), value: member.value } : declared];
    });
    const contested = (method: Declared) =>
      inherited.some((other) => other.owner !== method.owner && clashes(other, method));
    const forced = inherited.filter(
      (member) => member.kind === 'method' && ((member.abstract && self.kind !== 'interface') || contested(member)),
    );
    const all = [...own, ...forced.map((method) => overriding(method, self))];
    const distinct = all.filter((member, index) => all.findIndex((other) => clashes(other, member)) === index);
    const field = distinct.find(({ kind }) => kind === 'field');
    return distinct.filter((member) => self.kind !== 'value' || member.kind !== 'field' || member === field);
  }

  /** What others can select on it. */
  get members(): Declared[] {
    const own = this.declared;
    const inherited = this.inherited.filter((member) => !own.some((other) => clashes(other, member)));
    return [...own.filter(({ hidden }) => !hidden), ...inherited];
  }

  /** The member that a use selects, if the use means something. */
  memberOf({ kind, target, name, detail }: Use): Declared | undefined {
    const type = this.find(target);
    if (!type) return undefined;
    const argument = detail === undefined ? undefined : this.resolve(detail === 'T' ? 'String' : detail);
    const kinds: string[] = kind === 'method' && this.self.language === 'scala' ? [kind, 'extension'] : [kind];
    return this.of(type).members.find(
      (member) => kinds.includes(member.kind) && member.name === name && this.accepts(member, argument),
    );
  }

  isSubtype(type: Resolved, of: Resolved) {
    if (type === of || of === 'Object') return true;
    if (typeof type !== 'string') return this.of(type).ancestors.includes(of as Type);
    return (type === 'int' && of === 'long') || (type === 'String' && of === 'T');
  }

  private get inherited(): Declared[] {
    const passes = ({ kind, owner }: Declared) =>
      kind === 'method' ||
      kind === 'field' ||
      (kind === 'constant' && owner.language === 'java' && this.self.language === 'java');
    return this.parents.flatMap((parent) => this.of(parent).members.filter(passes));
  }

  private accepts({ param, optional, owner }: Declared, argument?: Resolved) {
    if (argument === undefined) return param === undefined || (!!optional && owner.language === this.self.language);
    return param !== undefined && this.isSubtype(argument, param);
  }

  private declare(member: Member): Declared {
    const { self } = this;
    const ofInstance = member.kind === 'method' || member.kind === 'field';
    const resolve = (name: string) => this.resolve(name === 'T' && !ofInstance ? 'String' : name);
    const origin = this.find(member.from?.target);
    const source = origin && precedes(origin, self) ? this.memberOf(member.from!) : undefined;
    const abstract = member.abstract && member.kind === 'method' && self.kind === 'interface';
    const infers = source && !abstract && (self.language === 'scala' || member.kind === 'constant');
    let type = infers ? outside(source.type) : resolve(member.type);
    if (member.kind === 'constant' && (typeof type !== 'string' || type === 'Object')) type = 'int';
    if (self.kind === 'value' && member.kind === 'field' && typeof type !== 'string') type = 'long';
    const param = takesParameter(member.kind) && member.param !== undefined ? resolve(member.param) : undefined;
    const isComponent = member.kind === 'field' && (self.kind === 'record' || self.kind === 'value');
    const hidden = member.hidden && !abstract && !isComponent && ['method', 'field', 'static'].includes(member.kind);
    return { ...member, owner: self, type, param, abstract, hidden, from: infers ? member.from : undefined };
  }
}

export function takesParameter(kind: MemberKind) {
  return kind === 'method' || kind === 'static';
}

/** A member's type as seen from outside its owner. */
export function outside<T extends Resolved | undefined>(type: T) {
  return type === 'T' ? 'String' : type;
}

function clashes(a: Declared, b: Declared) {
  return a.kind === b.kind && a.name === b.name && outside(a.param) === outside(b.param);
}

function overriding(method: Declared, owner: Type): Declared {
  const { name, type, param, value, optional } = method;
  const varargs = optional && method.owner.language === 'java' && owner.language === 'java';
  return {
    kind: 'method',
    name,
    owner,
    type: outside(type),
    param: outside(param),
    value,
    optional: varargs,
    overrides: true,
  };
}
