import { listedLocally, listedRemotely, type Listed } from '../store/catalogue';
import { fitTogether } from '../store/pack';
import { distanceBetween, sketchOf } from '../store/sketch';
import { downloadEntry, readLocalEntry, type CacheEntry, type Wanted } from './cache-entries';
import type { ResultCache } from './caches';
import type { ModuleBuild } from './context';
import type { Detected } from './detect';
import { catalogueOf, FEW_SOURCES, type Snapshot } from './snapshots';

interface Candidate extends Listed {
  distance: number;
  read(wanted: Wanted): CacheEntry | undefined | Promise<CacheEntry | undefined>;
}

/** A listed entry may have been evicted, in whole or in part. */
const MAX_TRIES = 3;

/** An earlier state of the module that leaves clearly less to compile than its present one, if a cache has one. */
export async function findNearestEntry(
  build: ModuleBuild,
  detected: Detected,
  cache: ResultCache,
): Promise<CacheEntry | undefined> {
  const { state, scan, toolchain, record } = build;
  if (state.summary && detected.stale.length <= FEW_SOURCES) return undefined;
  // Which files count as strays, and which unselected ones as sources, was worked out from the present state.
  if (toolchain.setup.strays || scan.unselected.size > 0) return undefined;
  return record.timed('restore', () => search(build, detected, cache));
}

async function search(build: ModuleBuild, detected: Detected, cache: ResultCache): Promise<CacheEntry | undefined> {
  const catalogue = catalogueOf(build);
  const suits = ({ seen }: Snapshot) => seen?.catalogue === catalogue;
  for (const candidate of (await candidatesIn(catalogue, build, detected, cache)).slice(0, MAX_TRIES)) {
    const entry = await candidate.read({ build, detected, key: candidate.key, match: 'near', suits });
    if (entry && differingIn(entry, build) < detected.stale.length && leavesResourcesAlone(entry, build)) return entry;
  }
  return undefined;
}

/** The best first. */
async function candidatesIn(
  catalogue: string,
  { scan, toolchain }: ModuleBuild,
  { stale, classpathChanged }: Detected,
  { local, remote }: ResultCache,
): Promise<Candidate[]> {
  const [sketch, { size }] = [sketchOf(scan.sources), scan.sources];
  const hasOtherClasspath = ({ classpath }: Listed) => classpath !== toolchain.classpath.digest;
  // No sketch tells what another classpath costs, so a state that has the right one isn't given up for that.
  const needsSameClasspath = !classpathChanged && stale.length < size;
  const among = (entries: Listed[], read: Candidate['read']) =>
    [...new Map(entries.toReversed().map((entry) => [entry.key, entry])).values()]
      .map((entry) => ({ ...entry, read, distance: distanceBetween(sketch, entry.sketch, size) }))
      // Each source that differs may bring others with it, and in several waves.
      .filter((entry) => 2 * entry.distance <= stale.length && !(needsSameClasspath && hasOtherClasspath(entry)));

  const near = local
    ? among(listedLocally(catalogue, local), (wanted) => readLocalEntry(wanted, local)).filter(({ key }) =>
        local.has(key),
      )
    : [];
  const isNearEnough = near.some((entry) => entry.distance <= FEW_SOURCES && !hasOtherClasspath(entry));
  const far =
    remote && !isNearEnough
      ? among(await listedRemotely(catalogue, remote), (wanted) => downloadEntry(wanted, remote, local))
      : [];
  const costOf = (entry: Candidate) => entry.distance + (hasOtherClasspath(entry) ? FEW_SOURCES : 0);
  return [...near, ...far].sort((a, b) => costOf(a) - costOf(b));
}

function differingIn({ sources }: CacheEntry, { scan }: ModuleBuild): number {
  return [...scan.sources].filter(([path, hash]) => sources.get(path)?.hash !== hash).length;
}

/** The resources have been copied. One that a product replaced would be missing if that product then went. */
function leavesResourcesAlone({ sources }: CacheEntry, { state }: ModuleBuild): boolean {
  const resources = state.tables.table('resources');
  const products = [...sources.values()].flatMap((source) => source.products.map(({ path }) => path));
  return !products.some((product) => resources.has(product)) && fitTogether([...products, ...resources.keys()]);
}
