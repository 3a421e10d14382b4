import type { ProjectAnalysis } from '../../model/source';
import { fileNameOf, partOf, shortNameOf } from '../../model/wording';
import { catalogueOf, type Catalogue } from '../catalogue';
import { compareText, memoised } from '../collections';
import { membersOf } from '../impact';
import type { Place, QuestionOf, Selection } from '../questions';

export interface Hit {
  target: Selection | Extract<Place, { kind: 'module' | 'package' }>;
  label: string;
  /** Where it is. */
  detail: string;
}

/** Sources, classes and names, and with `places` also modules and packages. Best first. */
export function search(analysis: ProjectAnalysis, { text, places }: QuestionOf<'search'>): Hit[] {
  const wanted = text.trim().toLowerCase();
  if (wanted === '') return [];
  const found = [];
  for (const candidate of candidatesOf(catalogueOf(analysis))) {
    const { kind } = candidate.hit.target;
    if (!places && (kind === 'module' || kind === 'package')) continue;
    const rank = rankOf(candidate, wanted);
    if (rank !== undefined) found.push({ hit: candidate.hit, rank: rank * KINDS.length + KINDS.indexOf(kind) });
  }
  return found
    .sort((a, b) => a.rank - b.rank || a.hit.label.length - b.hit.label.length || compareText(a.hit.label, b.hit.label))
    .slice(0, 12)
    .map(({ hit }) => hit);
}

const KINDS = ['module', 'source', 'package', 'class', 'name'];

/** `simple` and `full` are in lower case. */
interface Candidate {
  hit: Hit;
  simple: string;
  full: string;
}

function rankOf({ hit, simple, full }: Candidate, wanted: string): number | undefined {
  if (simple === wanted) return 0;
  if (simple.startsWith(wanted)) return 1;
  if (simple.includes(wanted)) return 2;
  // Otherwise a class would bring along every one of its members.
  if (hit.target.kind === 'name' && !wanted.includes('.')) return undefined;
  return full.includes(wanted) ? 3 : undefined;
}

const candidatesOf = memoised((catalogue: Catalogue) => {
  const candidates: Candidate[] = [];
  const add = (target: Hit['target'], label: string, detail: string, simple: string, full: string) =>
    candidates.push({ hit: { target, label, detail }, simple: simple.toLowerCase(), full: full.toLowerCase() });
  const packages = new Set<string>();
  for (const { name } of catalogue.analysis.modules) add({ kind: 'module', module: name }, name, 'module', name, name);
  for (const entry of catalogue.entries) {
    const { source, module, packageName } = entry;
    const { path } = source;
    if (packageName !== '' && !packages.has(`${module.name}\0${packageName}`)) {
      packages.add(`${module.name}\0${packageName}`);
      add(
        { kind: 'package', module: module.name, name: packageName },
        packageName,
        module.name,
        packageName.replace(/.*\./, ''),
        packageName,
      );
    }
    add({ kind: 'source', path }, fileNameOf(path), path, fileNameOf(path).replace(/\.\w+$/, ''), path);
    for (const api of source.classes) {
      const [className, short] = [api.name, shortNameOf(api.name)];
      add({ kind: 'class', path, className }, short, api.packageName, short.replace(/.*\./, ''), className);
      for (const name of membersOf({ entry, api }).filter((member) => partOf(member) === undefined)) {
        add({ kind: 'name', path, className, name }, `${short}.${name}`, api.packageName, name, `${className}.${name}`);
      }
    }
  }
  return candidates;
});
