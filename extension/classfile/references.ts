import type { ClassFile } from './class-file';
import { MEMBER, type MemberRef, Tag } from './constant-pool';
import { classesIn, elementClassOf } from './signatures';

/** What a class links against, by internal name. */
export interface References {
  /** Those that a Class constant names, itself included, and those in the descriptors of `members`. */
  classes: string[];
  members: MemberRef[];
  /** The interfaces that its lambdas and method references implement. */
  lambdaInterfaces: string[];
}

/** Decodes no code. */
export function referencesOf(c: ClassFile): References {
  const { pool } = c;
  const classes = new Set<string>();
  const members: MemberRef[] = [];
  const lambdaInterfaces = new Set<string>();
  for (let index = 1; index < pool.count; index++) {
    const tag = pool.tag(index);
    if (tag === Tag.Class) {
      const name = elementClassOf(pool.text(index));
      if (name !== undefined) classes.add(name);
    } else if (tag === Tag.InvokeDynamic) {
      for (const name of lambdaInterfacesAt(c, index)) lambdaInterfaces.add(name);
    } else if (pool.is(index, MEMBER)) {
      const member = pool.member(index);
      members.push(member);
      for (const name of classesIn(member.descriptor)) classes.add(name);
    }
  }
  return { classes: [...classes], members, lambdaInterfaces: [...lambdaInterfaces] };
}

/** Also those that only a descriptor, a generic signature or an annotation names, and any text that looks like one. */
export function classesMentionedIn(c: ClassFile): string[] {
  const names = new Set(referencesOf(c).classes);
  for (let index = 1; index < c.pool.count; index++) {
    if (c.pool.tag(index) !== Tag.Utf8) continue;
    for (const [, name] of c.pool.utf8(index).matchAll(CLASS_IN_SIGNATURE)) if (name) names.add(name);
  }
  return [...names];
}

/** What a call site gives the factory of lambdas and method references, if that is what it calls. */
export function lambdaArgumentsAt(c: ClassFile, callSite: number): number[] | undefined {
  const bootstrap = c.bootstrapOf(callSite);
  const { owner } = c.pool.member(c.pool.methodHandle(bootstrap.handle).member);
  return owner === 'java/lang/invoke/LambdaMetafactory' ? bootstrap.arguments : undefined;
}

const CLASS_IN_SIGNATURE = /(?:^|[()<>;:^[+*-])[BCDFIJSZ]*L([^;<>:.[()]+)(?=[;<])/g;

function lambdaInterfacesAt(c: ClassFile, callSite: number): string[] {
  const { pool } = c;
  const given = lambdaArgumentsAt(c, callSite);
  if (!given) return [];
  const { descriptor } = pool.dynamic(callSite);
  // The only classes among the factory's arguments are the marker interfaces.
  const markers = given.filter((index) => pool.tag(index) === Tag.Class);
  return [...classesIn(descriptor.slice(descriptor.lastIndexOf(')'))), ...markers.map((index) => pool.text(index))];
}
