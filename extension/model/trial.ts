import type { ClassChange } from './api';

/** Other texts for some sources, by their paths in reports. Null stands for a source that isn't there. */
export type Texts = ReadonlyMap<string, Uint8Array | string | null>;

/** How two versions of a project's sources differ: the one last built, and another that was compiled on the side. */
export interface Trial {
  sources: { module: string; path: string; how: 'edited' | 'added' | 'deleted' }[];
  changes: ClassChange[];
  /** The methods with other code now, of those that ran at compile time, as `p/Class$#name`. */
  changedCode: string[];
  /** Why `changes` may lack some, if it does: a clause. */
  gap?: string;
}
