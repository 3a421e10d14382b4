import type { Source } from '../model/source';
import { unresolvedUses } from '../model/uses';

/** The fields in which a source's record differed up to facts version 3. */
interface Version3 extends Omit<Source, 'uses' | 'overridable' | 'scope' | 'matched'> {
  heirNames: string[];
  sight: { packages: string[]; wildcards: string[] };
  matches: boolean;
  expansion?: unknown;
}

/** A record in today's shape. That of an older release serves to explain, until its module is compiled again. */
export function upToDateShapeOf(stored: Source | Version3): Source {
  if (!('sight' in stored)) return stored;
  const { heirNames, sight, matches, ...same } = stored;
  delete same.expansion;
  return {
    ...same,
    uses: unresolvedUses(same.names, same.lines),
    overridable: heirNames.map((name) => [name, 0]),
    scope: { ...sight, classes: same.refers },
    matched: matches ? same.refers : [],
  };
}
