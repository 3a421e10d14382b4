import type { Processing } from '../model/source';
import type { BridgeFacts, JavaFacts, Observed, Processors } from './protocol';
import type { Staging } from './staging';

/** A Java source, with the sources that processors generated for it. */
export interface JavaOwner {
  units: [JavaFacts, ...JavaFacts[]];
  processing?: Processing;
}

/** What scalac and its plugins write beside a class without reporting it. */
const SIDE_FILES = ['.tasty', '.sjsir', '.nir'];

export function claimScala(facts: BridgeFacts, relativePath: string, staging: Staging): void {
  for (const product of facts.products) {
    const stem = product.replace(/\.class$/, '');
    for (const suffix of ['.class', ...SIDE_FILES]) staging.claim(facts.file, stem + suffix);
    staging.claim(facts.file, `${stem.replace(/\$$/, '')}.tasty`);
  }
  staging.claim(facts.file, `META-INF/semanticdb/${relativePath}.semanticdb`);
}

/**
 * A file that an isolating processor makes belongs to its origin. All else that processors make belongs to the first
 * input of the aggregating ones: those inputs are only ever compiled together, so one of them can stand for all.
 * Failing that, as for a file made from a class of another module, it belongs to the first input of any processor.
 */
export function claimJava(
  reported: JavaFacts[],
  sources: string[],
  processors: Processors,
  called: Observed['processors'],
  staging: Staging,
): Map<string, JavaOwner> {
  const given = new Set(sources);
  const generated = new Map(reported.filter(({ file }) => !given.has(file)).map((unit) => [unit.file, unit]));
  const owners = new Map<string, JavaOwner>();
  for (const unit of reported.filter(({ file }) => given.has(file))) owners.set(unit.file, { units: [unit] });
  const adopt = (owner: JavaOwner, file: string) => {
    const source = owner.units[0].file;
    const unit = generated.get(file);
    staging.claim(source, file);
    if (!unit) return;
    generated.delete(file);
    owner.units.push(unit);
    for (const made of madeFrom(unit)) adopt(owner, made);
  };
  const aggregates = (unit: JavaFacts) =>
    called.some(({ name, aggregates }) => aggregates && unit.processing?.seenBy.includes(name));
  for (const owner of owners.values()) {
    const [unit] = owner.units;
    for (const made of madeFrom(unit)) adopt(owner, made);
  }
  const all = [...owners.values()];
  const isInput = (unit: JavaFacts) => (unit.processing?.seenBy.length ?? 0) > 0;
  const holder =
    all.find(({ units }) => units.some(aggregates)) ?? all.find(({ units }) => units.some(isInput)) ?? all[0];
  const shared = processors.names.length > 0 ? [...generated.keys(), ...staging.leftovers()] : [];
  if (holder) for (const file of shared) adopt(holder, file);
  for (const owner of all) {
    const seenBy = [...new Set(owner.units.flatMap((unit) => unit.processing?.seenBy ?? []))];
    const holdsShared = owner === holder && shared.length > 0;
    if (seenBy.length === 0 && !holdsShared) continue;
    owner.processing = {
      seenBy: holdsShared ? processors.names : seenBy,
      aggregated: holdsShared || owner.units.some(aggregates),
      generated: owner.units.slice(1).flatMap(classFilesOf),
    };
  }
  return owners;
}

function madeFrom(unit: JavaFacts): string[] {
  return [...classFilesOf(unit), ...(unit.processing?.generated ?? [])];
}

function classFilesOf({ products }: JavaFacts): string[] {
  return products.map(({ path }) => path);
}
