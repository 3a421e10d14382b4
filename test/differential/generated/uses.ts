// What the Java and the Scala text of a program have in common.
import type { Use } from './program';
import type { Declared, Scope } from './scope';

/** The other package, if there is anything in it to import. */
export function otherPackageOf({ visible, self }: Scope) {
  return visible.find(({ pkg }) => pkg !== self.pkg)?.pkg;
}

/** The two methods of `a.first().second()`. The source never names the type in between. */
export function chainOf(scope: Scope, { target, name, detail }: Use) {
  const first = scope.memberOf({ kind: 'method', target, name });
  if (!first || typeof first.type === 'string' || !scope.visible.includes(first.type)) return undefined;
  const second = scope
    .of(first.type)
    .members.find((member) => member.kind === 'method' && member.name === detail && !member.param);
  return second && [first, second];
}

export function lambdaMethodOf(target: Scope) {
  const abstract = target.members.filter((member) => member.abstract);
  return target.self.kind === 'interface' && abstract.length === 1 ? abstract[0] : undefined;
}

export function literalOf({ type, value }: Declared) {
  if (type === 'int') return `${value}`;
  if (type === 'long') return `${value}L`;
  return type === 'String' || type === 'Object' ? `"v${value}"` : undefined;
}
