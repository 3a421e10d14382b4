import { getOrCreate } from '../model/collections';

type Find<Build, T> = (build: Build) => T;

/** The modules of a build ask much the same. */
const answers = new WeakMap<object, Map<string, unknown>>();

/** What one module asked of the machine, such as a library or a JDK, so that a later build can ask it again. */
export class Lookups<Build extends object> {
  private readonly asked = new Map<string, { find: Find<Build, unknown>; answer: unknown }>();

  /** `key` stands for the question in every module. Answers are compared by identity. */
  ask<T>(key: string, find: Find<Build, T>, build: Build): T {
    const answer = find(build);
    this.note(key, find, answer);
    return answer;
  }

  note<T>(key: string, find: Find<Build, T>, answer: T): void {
    if (!this.asked.has(key)) this.asked.set(key, { find, answer });
  }

  haveSameAnswers(build: Build): boolean {
    const known = getOrCreate(answers, build, () => new Map<string, unknown>());
    for (const [key, { find, answer }] of this.asked) {
      if (getOrCreate(known, key, () => find(build)) !== answer) return false;
    }
    return true;
  }
}
