import { classNameOf, decodeOperators } from '../model/class-names';
import { closure, sortedSet } from '../model/collections';
import { inputOf, type Expansion } from '../model/compile-time';
import type { Source } from '../model/source';
import type { ClassIndex } from './class-index';

/**
 * Scala 2's optimiser leaves no trace of a call that it has replaced. So every method that the source uses may be one,
 * and so may the initialiser and the methods of its traits, which its constructors and forwarders call.
 */
export function optimisationOf({ uses, inherits }: Source, index: ClassIndex): Expansion {
  const methods = [
    ...uses.flatMap(({ owner, members }) => methodsOf(owner, (name) => members.some(([used]) => used === name), index)),
    ...inherits.flatMap((owner) => methodsOf(owner, (name) => name.endsWith('$'), index)),
  ];
  return {
    by: '',
    line: 0,
    inputs: sortedSet([inputOf('libraries'), ...methods.map((each) => inputOf('copy', each))]),
  };
}

/** As `p/Class$#name`, inherited ones too. */
function methodsOf(className: string, isWanted: (name: string) => boolean, index: ClassIndex): string[] {
  const binaries = (index.definitionOf(className)?.source.products ?? [])
    .flatMap(({ path }) => /^(.*)\.class$/.exec(path)?.[1] ?? [])
    .filter((binary) => classNameOf(binary) === className);
  return binaries.flatMap((binary) => {
    const ancestors = [...closure([binary], (name) => index.codeOf(name)?.parents ?? [])];
    const names = ancestors.flatMap((name) => index.codeOf(name)?.methods.map((method) => method.name) ?? []);
    // `f$extension`, `f$default$1` and `f$mcI$sp` all serve `f`.
    const wanted = names.filter((name) =>
      [name, decodeOperators(name), decodeOperators(name).split('$')[0] ?? ''].some(isWanted),
    );
    return wanted.map((name) => `${binary}#${name}`);
  });
}
