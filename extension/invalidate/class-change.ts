import { keyOf, type ClassApi, type ClassChange, type NameChange, type NameHash, type Origin } from '../model/api';

/** A change, with what the rules must know of its class even when that is gone. */
export interface Change extends ClassChange {
  shape: Pick<ClassApi, 'packageName' | 'language' | 'placement' | 'binaryOnly'> & {
    /** Whether its object has, or had, a parent that isn't Scala's own. */
    inheritsMembers?: boolean;
  };
  hasOtherParents?: boolean;
  /** The methods of which it leaves something else to its subclasses now. An inherited one may be among them. */
  duties?: string[];
}

/** Nothing if no name hash moved. What only macros can see is left to the rule that follows their reach. */
export function diffClass(
  before: ClassApi | undefined,
  after: ClassApi | undefined,
  origin: Origin,
): Change | undefined {
  const api = after ?? before;
  if (!api || before === after) return undefined;
  const old = byKey(before);
  const names: NameChange[] = [];
  for (const [key, now] of byKey(after)) {
    const was = old.get(key);
    old.delete(key);
    if (was?.hash !== now.hash)
      names.push({ name: now.name, scope: now.scope, ...(was && { before: was }), after: now });
  }
  for (const was of old.values()) names.push({ name: was.name, scope: was.scope, before: was });
  const duties = changedDuties(before, after);
  if (before && after && names.length + duties.length === 0) return undefined;
  const kind = !before ? 'added' : !after ? 'removed' : 'changed';
  const { name: className, packageName, language, placement, binaryOnly } = api;
  const inheritsMembers = [before, after].some((each) =>
    each?.objectParents.some((name) => !/^scala\.[A-Z]|^scala\.(deriving|runtime)\./.test(name)),
  );
  const parentsOf = (each?: ClassApi) => [each?.parents, each?.objectParents].join(';');
  const shape = { packageName, language, placement, binaryOnly, inheritsMembers };
  return { className, kind, origin, names, shape, duties, hasOtherParents: parentsOf(before) !== parentsOf(after) };
}

/** For names that read as before and mean something else. */
export function supposedChange(api: ClassApi, names: NameHash[], origin: Origin): Change {
  const changed = names.map((same) => ({ name: same.name, scope: same.scope, before: same, after: same }));
  return { className: api.name, kind: 'changed', origin, shape: api, names: changed };
}

function changedDuties(before: ClassApi | undefined, after: ClassApi | undefined): string[] {
  const [was, now] = [new Map(before?.duties), new Map(after?.duties)];
  return [...new Set([...was.keys(), ...now.keys()])].filter((name) => was.get(name) !== now.get(name));
}

function byKey(api: ClassApi | undefined): Map<string, NameHash> {
  const names = (api?.names ?? []).filter(({ scope }) => scope !== 'macro');
  return new Map(names.map((name) => [keyOf(name.name, name.scope, name.static), name]));
}
