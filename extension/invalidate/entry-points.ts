import type { ClassApi, NameHash } from '../model/api';
import { decodeOperators } from '../model/class-names';
import { closure } from '../model/collections';
import type { World } from './world';

/** An inline member or a macro, with its class. */
export interface Expanded {
  owner: ClassApi;
  member: NameHash;
}

/** The methods that a macro's body names. If none is found, any that its source can see may be the one. */
export function entriesOf({ owner, member }: Expanded, world: World): string[] {
  const binaries = (owner.bodyRefers ?? []).flatMap((name) => world.binariesOf(name));
  const named = methodsNamed(binaries, (name) => name === member.name || !!member.bodyNames?.includes(name), world);
  return named.length > 0 ? named : binaries.map((binary) => `${binary}#*`);
}

/** As `p/Class$#name`, inherited ones too. */
export function methodsNamed(binaries: string[], isWanted: (name: string) => boolean, world: World): string[] {
  return binaries.flatMap((binary) => {
    const lineage = [...closure([binary], (name) => world.codeOf(name)?.parents ?? [])];
    const names = lineage.flatMap((name) => world.codeOf(name)?.methods.map((method) => method.name) ?? []);
    // `f$extension`, `f$default$1` and `f$mcI$sp` all serve `f`.
    const wanted = names.filter((name) =>
      [name, decodeOperators(name), decodeOperators(name).split('$')[0] ?? ''].some(isWanted),
    );
    return [...new Set(wanted)].map((name) => `${binary}#${name}`);
  });
}
