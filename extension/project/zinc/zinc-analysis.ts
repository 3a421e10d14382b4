/** What Spelter takes from one of Zinc's analysis files, whichever format it has. Paths are as Zinc spells them. */
export interface ZincAnalysis {
  format: 'protobuf' | 'consistent';
  scalaVersion: string;
  scalacOptions: string[];
  javacOptions: string[];
  stamps: Record<'sources' | 'products' | 'libraries', Map<string, string>>;
  /** By source. */
  products: Relation;
  libraries: Relation;
  classes: Relation;
  mainClasses: Relation;
  /** By class. The edges lead to classes of this module and of others. */
  usedNames: Relation;
  memberRefs: Relation;
  inheritance: Relation;
  localInheritance: Relation;
  /** The module's own classes, and those that it uses of modules upstream. */
  internal: Map<string, ZincClass>;
  external: Map<string, ZincClass>;
}

export type Relation = Map<string, string[]>;

export interface ZincClass {
  /** When the run that last compiled it began, in milliseconds. A reproducible analysis has one date everywhere. */
  compiledAt: number;
  hasMacro: boolean;
  /** `scope` is an index into Zinc's scopes: default, implicit, pattern match. */
  nameHashes: { name: string; scope: number; hash: number }[];
}

/** The file is of a kind that we know, in a version that we don't. */
export class UnknownVersion extends Error {}

export function merged(...relations: Relation[]): Relation {
  const all: Relation = new Map();
  for (const [key, values] of relations.flatMap((relation) => [...relation])) {
    all.set(key, [...(all.get(key) ?? []), ...values]);
  }
  return all;
}
