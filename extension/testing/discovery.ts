// The frameworks themselves say which classes are suites. The answer holds until a declaration that they read changes.
import path from 'node:path';
import { digest } from '../classfile/digest';
import { SpelterError } from '../model/errors';
import type { TestSettings } from '../model/project';
import type { ModuleAnalysis } from '../model/source';
import { matcherOf } from '../store/file-set';
import type { Inputs } from './inputs';
import { type Limits, TestJvm } from './jvm';
import type { Found } from './protocol';
import { discoveryOf } from './records';
import type { Setup } from './setup';

const NO_SUITE = /\$\d|\$\$|(module|package)-info$/;

/** The source of each class, by binary name. */
export function sourcesOfClasses(modules: ModuleAnalysis[]): Map<string, string> {
  return new Map(
    modules.flatMap(({ sources }) =>
      [...sources.values()].flatMap(({ path: source, products }) =>
        products.flatMap((product) =>
          product.path.endsWith('.class') ? [[classAt(product.path), source] as const] : [],
        ),
      ),
    ),
  );
}

export function classAt(product: string): string {
  return product.slice(0, -'.class'.length).replaceAll('/', '.');
}

export async function findSuites(
  root: string,
  setup: Setup,
  classes: string[],
  inputs: Inputs,
  limits: Limits,
): Promise<Found[]> {
  const { name, test = {} } = setup.module;
  const candidates = classes
    .filter((each) => !NO_SUITE.test(each) && !test.excludedSuites?.includes(each.replace(/\$$/, '')))
    .sort();
  if (candidates.length === 0) return [];
  const order = { ...setup.settings, candidates, platformCandidates: candidates.filter(includerOf(test)) };
  const key = digest(JSON.stringify([setup.key, order]));
  const stored = discoveryOf(root, name);
  const known = stored.read();
  if (known?.key === key && inputs.changedAmong(known.inputs).length === 0) return known.suites;

  const { events, startedAt, mishap, output } = await new TestJvm(setup).perform(order, limits);
  if (mishap !== undefined) {
    throw new SpelterError(
      `The search for the suites of "${name}" ${mishap}. Check the settings of its tests.\n${output}`.trim(),
    );
  }
  const found = events.flatMap((event) =>
    event.kind === 'found' ? { name: event.name, framework: event.framework } : [],
  );
  // A class and its companion may both be taken for the suite of their name.
  const suites = [...new Map(found.map((suite) => [suite.name, suite])).values()];
  const accesses = events.flatMap((event) => (event.kind === 'ended' ? event.accesses : []));
  const seen = inputs.observe(accesses, startedAt, 'declarations');
  if (seen.unobserved.every(({ what }) => what !== 'changing-file')) stored.write({ key, inputs: seen.inputs, suites });
  return suites;
}

function includerOf({ includes = [], excludes = [] }: TestSettings): (className: string) => boolean {
  const [wanted, unwanted] = [includes.map(matcherFor), excludes.map(matcherFor)];
  return (className) => {
    const file = className.replaceAll('.', '/');
    const matches = (matcher: (file: string) => boolean) => matcher(file);
    return (wanted.length === 0 || wanted.some(matches)) && !unwanted.some(matches);
  };
}

function matcherFor(pattern: string): (file: string) => boolean {
  const [, expression] = /^%regex\[(.*)]$/.exec(pattern) ?? [];
  if (expression === undefined) {
    const matches = matcherOf({ folder: path.sep, includes: [pattern] });
    return (file) => matches(path.sep + file);
  }
  try {
    const compiled = new RegExp(`^(?:${expression})$`);
    return (file) => compiled.test(`${file}.class`);
  } catch {
    throw new SpelterError(
      `The pattern ${pattern} for tests is no regular expression that Spelter knows. Write it with "*" and "**".`,
    );
  }
}
