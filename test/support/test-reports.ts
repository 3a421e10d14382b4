/** The simple names of the suites that ran, sorted, each failed one with a `!`. */
export function ranIn({ suites }): string[] {
  return suites
    .filter(({ outcome }) => outcome !== 'spared')
    .map(({ name, outcome }) => name.split('.').at(-1) + (outcome === 'failed' ? '!' : ''))
    .sort();
}

/** Each test as `suite name outcome`, sorted. */
export function outcomesIn({ suites }): string[] {
  return suites.flatMap((suite) => suite.tests.map(({ name, outcome }) => `${suite.name} ${name} ${outcome}`)).sort();
}
