import { ownerOf } from '../../model/class-names';
import { groupBy } from '../../model/collections';
import { fileNameOf, shortNameOf } from '../../model/wording';
import type { Catalogue, Entry } from '../catalogue';
import { distinct } from '../collections';
import type { Place } from '../questions';

export function idOfPlace(place: Place): string {
  switch (place.kind) {
    case 'project':
      return 'project';
    case 'module':
      return `module:${place.module}`;
    case 'package':
      return `package:${place.module}:${place.name}`;
    case 'class':
      return `class:${place.className}`;
    default:
      return `${place.kind}:${place.path}`;
  }
}

/** A package inside `parent` is named from there. */
export function labelOfPlace(place: Place, parent?: Place): string {
  switch (place.kind) {
    case 'project':
      return 'Project';
    case 'module':
      return place.module;
    case 'package':
      return parent?.kind === 'package' && place.name.startsWith(`${parent.name}.`)
        ? place.name.slice(parent.name.length + 1)
        : place.name;
    case 'class':
      return shortNameOf(place.className);
    default:
      return fileNameOf(place.path);
  }
}

export function holds(place: Place, { module, packageName, source }: Entry): boolean {
  switch (place.kind) {
    case 'project':
      return true;
    case 'module':
      return module.name === place.module;
    case 'package':
      return module.name === place.module && isWithin(packageName, place.name);
    default:
      return source.path === place.path;
  }
}

export function entriesOf(catalogue: Catalogue, place: Place): Entry[] {
  return catalogue.entries.filter((entry) => holds(place, entry));
}

/** Skips the levels that hold one thing only, such as a lone module and then `com` and `com.google`. */
export function deepened(catalogue: Catalogue, place: Place): Place {
  if (place.kind !== 'project' && place.kind !== 'module' && place.kind !== 'package') return place;
  const entries = entriesOf(catalogue, place);
  const [module, other] = distinct(entries.map((entry) => entry.module.name));
  if (module === undefined || other !== undefined) return place;
  const name = commonPackageOf(entries);
  return name === '' ? { kind: 'module', module } : { kind: 'package', module, name };
}

/** The level below a place. A package that holds nearly all of it says nothing, and gives way to the packages in it. */
export function childrenOf(parent: Place, entries: Entry[]): { place: Place; entries: Entry[] }[] {
  return [...groupBy(entries, (entry) => idOfPlace(childOf(parent, entry))).values()].flatMap((members) => {
    const child = members[0] && childOf(parent, members[0]);
    if (child?.kind !== 'package') return child ? [{ place: child, entries: members }] : [];
    const place = { ...child, name: commonPackageOf(members) };
    const inner = members.length > entries.length * 0.8 ? childrenOf(place, members) : [];
    const isHollow = inner.length > 0 && inner.every((part) => part.place.kind === 'package');
    return isHollow ? inner : [{ place, entries: members }];
  });
}

/** The next level down from a project, a module or a package, on the way to a source. */
function childOf(parent: Place, { module: { name: module }, packageName, source }: Entry): Place {
  if (parent.kind === 'project') return { kind: 'module', module };
  const prefix = parent.kind === 'package' ? parent.name : '';
  if (packageName === prefix) return { kind: 'source', path: source.path };
  const end = packageName.indexOf('.', prefix.length + 1);
  return { kind: 'package', module, name: end < 0 ? packageName : packageName.slice(0, end) };
}

/** From the project down to a place, without the levels that hold one thing only. */
export function trailTo(catalogue: Catalogue, place: Place): { place: Place; label: string }[] {
  const [entry] = entriesOf(catalogue, place);
  const trail: { place: Place; label: string }[] = [{ place: { kind: 'project' }, label: 'Project' }];
  if (!entry || place.kind === 'project') return trail;
  const goal = idOfPlace(deepened(catalogue, place.kind === 'class' ? { kind: 'source', path: place.path } : place));
  for (let at = deepened(catalogue, { kind: 'project' }); idOfPlace(at) !== goal && at.kind !== 'source';) {
    const child = childOf(at, entry);
    const next = deepened(catalogue, child);
    trail.push({ place: child, label: labelOfPlace(child.kind === 'module' ? child : next, at) });
    at = next;
  }
  return trail;
}

function commonPackageOf(entries: Entry[]): string {
  let common = entries[0]?.packageName ?? '';
  for (const { packageName } of entries) while (!isWithin(packageName, common)) common = ownerOf(common);
  return common;
}

function isWithin(name: string, outer: string): boolean {
  return outer === '' || name === outer || (name.startsWith(outer) && name[outer.length] === '.');
}
