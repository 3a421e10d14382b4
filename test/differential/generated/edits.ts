import { oneIn, type Pick } from '../subject';
import { javaUse } from './java';
import {
  BUILT_IN,
  MEMBER_NAMES,
  memberKindsOf,
  precedes,
  TYPE_NAMES,
  typeKindsOf,
  type Member,
  type Program,
  type Type,
  type Use,
} from './program';
import { scalaUse } from './scala';
import { Scope, takesParameter } from './scope';

/** Changes `type`, or the program around it, in place. One that finds nothing to do changes nothing. */
export type Edit = (type: Type, program: Program, pick: Pick) => unknown;

const MAX_TYPES = 8;
const MAX_USES = 6;

export const EDITS = {
  'add a class'(_, program, pick) {
    const name = freeName(program, pick);
    if (name && program.types.length < MAX_TYPES) program.types.push(newType(name, program, pick));
  },
  'add a class that shadows another'(type, program, pick) {
    if (type.kind === 'top' || namesakes(type, program) || program.types.length >= MAX_TYPES) return;
    const members = type.members.map((member) => ({ ...member, type: pick(BUILT_IN) }));
    const pkg = type.pkg === 'p' ? 'q' : 'p';
    program.types.push({ ...structuredClone(type), pkg, members, uses: [], module: moduleOf(program, pick) });
  },
  'remove a class': (type, { types }) => types.length > 4 && types.splice(types.indexOf(type), 1),
  'rename a class'({ name, kind }, program, pick) {
    const fresh = freeName(program, pick);
    if (!fresh || fresh === 'Top' || kind === 'top') return;
    program.types = JSON.parse(JSON.stringify(program.types).replaceAll(`"${name}"`, `"${fresh}"`));
  },
  'move a class to the other package': (type, program) =>
    namesakes(type, program) || (type.pkg = type.pkg === 'p' ? 'q' : 'p'),
  'move a class to another module': (type, program, pick) => (type.module = moduleOf(program, pick)),
  'move a source to another folder': (type) => (type.folder = type.folder === 'src' ? 'more' : 'src'),
  'rewrite a class in the other language'(type, program, pick) {
    const language = pick(program.languages);
    if (typeKindsOf(language).includes(type.kind)) type.language = language;
  },
  'change the kind of a class': (type, _, pick) =>
    type.kind === 'top' || (type.kind = pick(typeKindsOf(type.language))),
  'change a bound or a retention': (type) => type.variant++,
  'add a parent'(type, program, pick) {
    const open = program.types.filter((other) => precedes(other, type) && ['class', 'interface'].includes(other.kind));
    if (open.length > 0) type.parents = [pick(open).name, ...type.parents].slice(0, 2);
  },
  'remove a parent': (type) => type.parents.shift(),
  'change an import': (type, program, pick) => (type.imports = pick([undefined, ...program.types])?.name),
  'annotate a class': (type, program) =>
    (type.annotation = program.types.find(({ kind }) => kind === 'annotation')?.name),
  'deprecate a class, or stop': (type) => (type.deprecated = !type.deprecated),
  'add a comment': (type) => (type.padding = (type.padding + 1) % 3),

  'add a member': (type, program, pick) => type.members.push(newMember(type, program, pick)),
  'overload, override or hide a member'(type, program, pick) {
    const known = new Scope(program, type).members;
    if (known.length === 0) return;
    const { kind, name } = pick(known);
    type.members.push({ ...newMember(type, program, pick), kind, name });
  },
  'remove a member': ofMember((member, type) => type.members.splice(type.members.indexOf(member), 1)),
  'rename a member': ofMember((member, type, program, pick) => {
    const name = pick(MEMBER_NAMES[member.kind]);
    const uses = program.types.flatMap((user) => user.uses);
    for (const use of uses) if (use.target === type.name && use.name === member.name) use.name = name;
    member.name = name;
  }),
  'move a member up or down': ofMember((member, type, program, pick) => {
    const subclasses = program.types.filter((other) => new Scope(program, other).parents.includes(type));
    const kin = [...new Scope(program, type).parents, ...subclasses];
    if (kin.length > 0) pick(kin).members.push(...type.members.splice(type.members.indexOf(member), 1));
  }),
  'reorder members': (type) => type.members.reverse(),
  'retype a member': ofMember((member, type, program, pick) => (member.type = typeName(type, program, pick))),
  'retype a parameter': ofMember((member, type, program, pick) => (member.param = parameter(type, program, pick))),
  'change a constant or a body': ofMember((member) => member.value++),
  'change a modifier': ofMember((member, _type, _program, pick) => {
    const modifier = pick(['abstract', 'hidden', 'deprecated', 'marked', 'optional'] as const);
    member[modifier] = !member[modifier];
  }),
  'derive a member from another': ofMember((member, type, program, pick) => {
    const kinds = member.kind === 'constant' ? ['constant'] : ['method', 'field', 'static', 'constant'];
    const sources = candidates(type, program, pick).filter(({ kind, detail }) => kinds.includes(kind) && !detail);
    if (sources.length > 0) member.from = pick(sources);
  }),

  'add a use'(type, program, pick) {
    const all = candidates(type, program, pick);
    if (all.length === 0) return;
    const kind = pick([...new Set(all.map((use) => use.kind))]);
    type.uses = [...type.uses, pick(all.filter((use) => use.kind === kind))].slice(-MAX_USES);
  },
  'remove a use': (type) => type.uses.pop(),
} satisfies Record<string, Edit>;

export type EditName = keyof typeof EDITS;

export function newType(name: string, program: Program, pick: Pick): Type {
  const isTop = name === 'Top';
  const language = isTop ? 'scala' : pick(program.languages);
  const kind = isTop ? 'top' : pick(typeKindsOf(language));
  const place = { pkg: pick(['p', 'p', 'q'] as const), module: moduleOf(program, pick), folder: 'src' };
  const type: Type = { name, kind, language, ...place, parents: [], variant: 0, padding: 0, members: [], uses: [] };
  type.members = [1, 2, 3].map(() => newMember(type, program, pick));
  return type;
}

export function freeName({ types, languages }: Program, pick: Pick) {
  const taken = [...types.map(({ name }) => name), ...(languages.includes('scala') ? [] : ['Top'])];
  const free = TYPE_NAMES.filter((name) => !taken.includes(name));
  return free.length > 0 ? pick(free) : undefined;
}

function ofMember(edit: (member: Member, type: Type, program: Program, pick: Pick) => unknown): Edit {
  return (type, program, pick) => type.members.length > 0 && edit(pick(type.members), type, program, pick);
}

function newMember(type: Type, program: Program, pick: Pick): Member {
  const kind = pick(memberKindsOf(type));
  return {
    kind,
    name: pick(MEMBER_NAMES[kind]),
    type: kind === 'implicit' && !oneIn(pick, 3) ? type.name : typeName(type, program, pick),
    param: takesParameter(kind) ? parameter(type, program, pick) : undefined,
    value: 1,
    abstract: oneIn(pick, 3),
    marked: oneIn(pick, 4),
  };
}

/** Every use of another type that would compile in `type` as things stand. */
function candidates(type: Type, program: Program, pick: Pick): Use[] {
  const scope = new Scope(program, type);
  const others = scope.visible.filter(({ name }) => name !== type.name);
  const details = [undefined, 'int', 'String', pick(program.types).name];
  const uses = others.flatMap((other): Use[] => {
    const target = other.name;
    const whole = (['new', 'lambda', 'subclass', 'implicit', 'match'] as const).map((kind) => ({
      kind,
      target,
      name: 'Blue',
    }));
    const selections = scope
      .of(other)
      .members.flatMap(({ kind, name }): Use[] => [
        ...details.map((detail) => ({ kind: kind === 'extension' ? 'method' : kind, target, name, detail }) as const),
        ...MEMBER_NAMES.method.map((detail) => ({ kind: 'chain', target, name, detail }) as const),
      ]);
    const conversion = { kind: 'convert', target, name: '', detail: other.parents[0] ?? details[3] } as const;
    return [...whole, ...selections, conversion];
  });
  return uses.filter((use) => (type.language === 'java' ? javaUse : scalaUse)(scope, use, 'use'));
}

function typeName(type: Type, { types }: Program, pick: Pick) {
  return oneIn(pick, 3) ? pick([type, ...types]).name : pick([...BUILT_IN, 'T']);
}

function parameter(type: Type, program: Program, pick: Pick) {
  return oneIn(pick, 2) ? undefined : typeName(type, program, pick);
}

function moduleOf({ modules }: Program, pick: Pick) {
  return pick([...Array(modules).keys()]);
}

function namesakes(type: Type, { types }: Program) {
  return types.some((other) => other !== type && other.name === type.name);
}
