import type { Files } from '../support/project-files';

/** Chooses one of several, which must not be none. Every random decision goes through it. */
export type Pick = <T>(items: readonly T[]) => T;

/** A project that can be edited at random. It is immutable, so that the search can go back to one that compiled. */
export interface Subject {
  files: Files;
  edited(pick: Pick): { subject: Subject; edit: string };
}

/** True about once in `times`. */
export function oneIn(pick: Pick, times: number) {
  return pick(Array.from({ length: times }, (_, index) => index === 0));
}
