import { ownerOf } from '../model/class-names';
import { indexIn, type Source } from '../model/source';
import { IN_SCOPE } from '../model/uses';

export interface Whereabouts {
  /** Whether the module, or one upstream, defines the class. */
  isOfProject(className: string): boolean;
  /** Or else a library does. That leaves out the JDK and Scala's own library. */
  isTracked(className: string): boolean;
}

/** Drops the facts about classes that no build can see change. Of a library, only the classes referred to are kept. */
export function withTrackedFacts(source: Source, where: Whereabouts): Source {
  const refers = source.refers.filter((name) => where.isTracked(name));
  const isKept = (name: string) => where.isOfProject(name) || indexIn(refers, name) >= 0;
  // Kept though they may not exist yet: `object Id` may appear beside `type Id`, or `package object shop` in `shop`,
  // and bring implicits.
  const isHolder = (key: string) => {
    const name = key.replace(/\$$/, '');
    return (
      isKept(name) || isKept(ownerOf(name)) || (name.endsWith('.package') && !/^(java|scala)\.package$/.test(name))
    );
  };
  const { classes, implicits } = source.scope;
  return {
    ...source,
    refers,
    inherits: source.inherits.filter((name) => where.isTracked(name)),
    uses: source.uses.filter(
      ({ owner, members }) => owner === IN_SCOPE || isKept(owner) || members[0]?.[1] === 'package',
    ),
    matched: source.matched.filter(isKept),
    scope: {
      ...source.scope,
      classes: classes.filter(isKept),
      ...(implicits && {
        implicits: {
          import: implicits.import.filter(isHolder),
          'self-type': implicits['self-type'].filter(isHolder),
          'implicit-scope': implicits['implicit-scope'].filter(isHolder),
        },
      }),
    },
  };
}
