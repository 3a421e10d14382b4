import { shortDigest } from '../classfile/digest';
import type { MethodCode } from '../classfile/method-code';
import { closure, obtain } from '../model/collections';
import type { Expansion } from '../model/source';
import { classMentioned, namesMentionedBy } from './mentions';
import type { World } from './world';

/**
 * Something that compile-time code ran, copied or looked at:
 * `run p/A$#f`, `copy p/A$#f` (`*` for all methods), `type p.A`, or `libraries`.
 */
export type Item = string;

export const LIBRARIES: Item = 'libraries';

const MARKER_PARENTS = new Set(['java/lang/Object', 'java/io/Serializable', 'scala/Serializable']);
/** Code that calls into these has inputs that no build can see. */
const OUTSIDE_WORLD =
  /^(java\/(io\/File|nio\/file\/|net\/|time\/|util\/(Random|UUID|Date)|lang\/(System|ProcessBuilder|Runtime)$)|scala\/(io\/Source|sys\/|util\/(Random|Properties)))/;

/** What a source's expansions can reach in the project as it is now. It lasts until a wave changes that. */
export class Reach {
  private readonly successors = new Map<Item, Item[]>();

  constructor(private readonly world: World) {}

  /** `known` items are not explored again. */
  of({ macros, runs, copies, inspects }: Expansion, known?: ReadonlySet<Item>): Set<Item> {
    const seeds = [
      ...runs.map((method) => `run ${method}`),
      ...copies.map((method) => `copy ${method}`),
      ...inspects.map((className) => `type ${className}`),
      ...(macros.length > 0 || copies.length > 0 ? [LIBRARIES] : []),
    ];
    return closure(seeds, (item) => (known?.has(item) ? [] : obtain(this.successors, item, () => this.next(item))));
  }

  hashOf(item: Item): string {
    if (item === LIBRARIES) return this.world.libraries;
    const { kind, subject, method } = parseItem(item);
    if (kind === 'type') {
      return shortDigest((this.world.projectClassNamed(subject)?.names ?? []).map(({ hash }) => hash).join());
    }
    const methods = this.methodsOf(subject, method).map(
      ({ name, descriptor, fingerprint }) => name + descriptor + fingerprint,
    );
    return shortDigest([...(this.world.codeOf(subject)?.parents ?? ['absent']), ...methods.sort()].join());
  }

  /** Whether code that ran reads files, the clock, the environment or the like. */
  readsOutside(item: Item): boolean {
    const { kind, subject, method } = parseItem(item);
    if (kind !== 'run') return false;
    return this.methodsOf(subject, method).some(({ calls }) =>
      calls.some(({ owner, name }) => OUTSIDE_WORLD.test(owner) && name !== 'arraycopy' && name !== 'error'),
    );
  }

  private next(item: Item): Item[] {
    if (item === LIBRARIES) return [];
    const { kind, subject, method } = parseItem(item);
    if (kind === 'type') return this.typesNextTo(subject).map((className) => `type ${className}`);
    const code = this.world.codeOf(subject);
    if (!code) return [];
    const methods = this.methodsOf(subject, method);
    const called = [
      ...code.parents.map((owner) => ({ owner, name: method })),
      ...methods.flatMap(({ calls }) => calls),
      ...(kind === 'run' ? this.setInMotion(subject, methods) : []),
    ];
    return [
      ...new Set(
        called.filter(({ owner }) => this.world.codeOf(owner)).map(({ owner, name }) => `${kind} ${owner}#${name}`),
      ),
    ];
  }

  /**
   * What runs without being called by name: initialisers, and any method of an instance once it exists, since a call
   * through a parent type, or from a library, may reach it. Only an object with no parents is safe from that.
   */
  private setInMotion(owner: string, methods: MethodCode[]): { owner: string; name: string }[] {
    const touched = [owner, ...methods.flatMap(({ fieldOwners }) => fieldOwners)];
    const isLoneObject = (name: string) =>
      name.endsWith('$') && (this.world.codeOf(name)?.parents.every((parent) => MARKER_PARENTS.has(parent)) ?? false);
    return [
      ...touched.map((name) => ({ owner: name, name: '<clinit>' })),
      ...methods
        .flatMap(({ instantiates }) => instantiates)
        .flatMap((name) =>
          (isLoneObject(name) ? ['toString', 'equals', 'hashCode'] : ['*']).map((each) => ({
            owner: name,
            name: each,
          })),
        ),
    ];
  }

  private methodsOf(binaryName: string, method: string): MethodCode[] {
    return (this.world.codeOf(binaryName)?.methods ?? []).filter(({ name }) => method === '*' || name === method);
  }

  private typesNextTo(className: string): string[] {
    const api = this.world.projectClassNamed(className);
    if (!api) return [];
    const exists = (name: string) => this.world.projectClassNamed(name) !== undefined;
    const names = api.names.filter(({ scope }) => scope !== 'bytecode');
    const mentioned = new Set(names.flatMap(namesMentionedBy));
    return [
      ...[...api.parents, ...api.objectParents, ...names.map(({ name }) => `${className}.${name}`)].filter(exists),
      ...[...mentioned].flatMap((mention) => classMentioned(mention, exists) ?? []),
    ];
  }
}

export function parseItem(item: Item): { kind: string; subject: string; method: string } {
  const [, kind = item, subject = '', method = ''] =
    /^(type) (.*)$/.exec(item) ?? /^(\w+) ([^#]*)#(.*)$/.exec(item) ?? [];
  return { kind, subject, method };
}
