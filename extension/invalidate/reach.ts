import { shortDigest } from '../classfile/digest';
import type { MethodCode } from '../classfile/method-code';
import { hasMark, type NameHash } from '../model/api';
import { classNameOf } from '../model/class-names';
import { closure, obtain } from '../model/collections';
import type { Expansion } from '../model/source';
import { entriesOf, type Expanded } from './entry-points';
import { classMentioned, namesMentionedBy } from './mentions';
import { namesQuotedBy, runsByName } from './quotations';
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
  private readonly behind = new Map<NameHash, MethodCode[]>();

  constructor(readonly world: World) {}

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
    return this.codeRunBy(item).some(({ calls }) =>
      calls.some(({ owner, name }) => OUTSIDE_WORLD.test(owner) && name !== 'arraycopy' && name !== 'error'),
    );
  }

  /** All the project's code that a macro runs. */
  codeBehind(macro: Expanded): MethodCode[] {
    return obtain(this.behind, macro.member, () => {
      const items = this.of({ macros: [], runs: entriesOf(macro, this.world), copies: [], inspects: [] });
      return [...items].flatMap((item) => this.codeRunBy(item));
    });
  }

  private codeRunBy(item: Item): MethodCode[] {
    const { kind, subject, method } = parseItem(item);
    return kind === 'run' ? this.methodsOf(subject, method) : [];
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
    const onward = called
      .filter(({ owner }) => this.world.codeOf(owner))
      .map(({ owner, name }) => `${kind} ${owner}#${name}`);
    return [...new Set([...onward, ...(kind === 'run' ? this.quotedBy(subject, methods) : [])])];
  }

  /**
   * The classes that the methods quote, and the macros among the members that they quote. Every quote names the class
   * that it stands in, so that one counts only for a member that is expanded.
   */
  private quotedBy(binaryName: string, methods: MethodCode[]): Item[] {
    const names = new Set(methods.flatMap(namesQuotedBy));
    const own = `${classNameOf(binaryName)}.`;
    return [...names]
      .flatMap((name) => this.world.projectClassesKnownAs(name))
      .flatMap((owner) => {
        const expanded = owner.names.filter(({ name, bodyNames }) => bodyNames && names.has(name));
        if (own.startsWith(`${owner.name}.`) && expanded.length === 0) return [];
        const macros = expanded.filter((member) => hasMark(member, 'macro'));
        const loaded = methods.some(runsByName) ? this.world.binariesOf(owner.name).map((binary) => `${binary}#*`) : [];
        const runs = [...loaded, ...macros.flatMap((member) => entriesOf({ owner, member }, this.world))];
        return [`type ${owner.name}`, ...runs.map((method) => `run ${method}`)];
      });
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
