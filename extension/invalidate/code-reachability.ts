import type { MethodCode } from '../classfile/method-code';
import { closure, getOrCreate } from '../model/collections';
import { inputOf, parseInput, type Input } from '../model/compile-time';
import type { ClassIndex } from './class-index';

const MARKER_PARENTS = new Set(['java/lang/Object', 'java/io/Serializable', 'scala/Serializable']);
/** No probe sees a look at the clock, or a random number. */
const CLOCK_OR_CHANCE = [
  /^java\/time\/(\w+#now|Clock#)/,
  /^java\/util\/(Date#<init>|Calendar#getInstance|GregorianCalendar#<init>|UUID#random)/,
  /^java\/lang\/(System#(nanoTime|currentTime)|(Strict)?Math#random)/,
  /^(java|scala)\/(util|security)\/(\w+\/)?\w*Random(Generator)?\$?#/,
  /^scala\/math\/package\$#random/,
];

/**
 * The project's code that can be reached from the methods that were seen to run. What ran is not enough: a lazy value
 * or a cache is filled for the first source that needs it, and only read for the others. It lasts for one wave.
 */
export class CodeReachability {
  private readonly successors = new Map<Input, Input[]>();

  constructor(private readonly index: ClassIndex) {}

  /** The inputs, with the methods that those among them can reach. `known` ones are not explored again. */
  from(inputs: Input[], known?: ReadonlySet<Input>): Set<Input> {
    return closure(inputs, (input) =>
      known?.has(input) ? [] : getOrCreate(this.successors, input, () => this.next(input)),
    );
  }

  /** Of `p/Class$#name`. */
  fingerprintsOf(method: string): string[] {
    const { owner } = parseMethod(method);
    const code = this.methodsOf(method).map(({ name, descriptor, fingerprint }) => name + descriptor + fingerprint);
    return [...(this.index.codeOf(owner)?.parents ?? ['absent']), ...code.sort()];
  }

  usesClockOrChance(input: Input): boolean {
    const { kind, subject } = parseInput(input);
    const calls = kind === 'run' ? this.methodsOf(subject).flatMap((method) => method.calls) : [];
    return calls.some(({ owner, name }) => CLOCK_OR_CHANCE.some((pattern) => pattern.test(`${owner}#${name}`)));
  }

  private next(input: Input): Input[] {
    const { kind, subject } = parseInput(input);
    if (kind !== 'run' && kind !== 'copy') return [];
    const { owner, name } = parseMethod(subject);
    const methods = this.methodsOf(subject);
    const called = [
      ...(this.index.codeOf(owner)?.parents ?? []).map((parent) => ({ owner: parent, name })),
      ...methods.flatMap(({ calls }) => calls),
      ...(kind === 'run' ? this.runUncalled(owner, methods) : []),
    ];
    return called
      .filter((each) => this.index.codeOf(each.owner))
      .map((each) => inputOf(kind, `${each.owner}#${each.name}`));
  }

  /**
   * What runs without being called by name: initialisers, and any method of an instance once it exists, since a call
   * through a parent type, or from a library, may reach it. Only an object with no parents is safe from that.
   */
  private runUncalled(owner: string, methods: MethodCode[]): { owner: string; name: string }[] {
    const touched = [owner, ...methods.flatMap(({ fieldOwners }) => fieldOwners)];
    const isLoneObject = (name: string) =>
      name.endsWith('$') && (this.index.codeOf(name)?.parents.every((parent) => MARKER_PARENTS.has(parent)) ?? false);
    const methodsOfInstance = (name: string) => (isLoneObject(name) ? ['toString', 'equals', 'hashCode'] : ['*']);
    return [
      ...touched.map((name) => ({ owner: name, name: '<clinit>' })),
      ...methods
        .flatMap(({ instantiates }) => instantiates)
        .flatMap((made) => methodsOfInstance(made).map((name) => ({ owner: made, name }))),
    ];
  }

  private methodsOf(method: string): MethodCode[] {
    const { owner, name } = parseMethod(method);
    return (this.index.codeOf(owner)?.methods ?? []).filter((each) =>
      name === '*' ? !each.isPrivate : each.name === name,
    );
  }
}

export function parseMethod(method: string): { owner: string; name: string } {
  const cut = method.indexOf('#');
  return { owner: method.slice(0, cut), name: method.slice(cut + 1) };
}
