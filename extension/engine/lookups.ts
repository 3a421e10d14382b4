import { getOrCreate } from '../model/collections';
import type { BuildContext } from './context';

type Find<T> = (context: BuildContext) => T;

/** The modules of a build ask much the same. */
const answers = new WeakMap<BuildContext, Map<string, unknown>>();

/** What one module asked of the machine, such as a library or a JDK, so that a later build can ask it again. */
export class Lookups {
  private readonly asked = new Map<string, { find: Find<unknown>; answer: unknown }>();

  /** `key` stands for the question in every module. Answers are compared by identity. */
  ask<T>(key: string, find: Find<T>, context: BuildContext): T {
    const answer = find(context);
    this.note(key, find, answer);
    return answer;
  }

  note<T>(key: string, find: Find<T>, answer: T): void {
    if (!this.asked.has(key)) this.asked.set(key, { find, answer });
  }

  haveSameAnswers(context: BuildContext): boolean {
    const known = getOrCreate(answers, context, () => new Map<string, unknown>());
    for (const [key, { find, answer }] of this.asked) {
      if (getOrCreate(known, key, () => find(context)) !== answer) return false;
    }
    return true;
  }
}
