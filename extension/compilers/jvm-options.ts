import os from 'node:os';
import type { Environment } from '../model/project';
import type { Jdk } from './jdk';

/** Lombok and javac's plugins reach into these packages. */
const JAVAC_PACKAGES = ['api', 'code', 'comp', 'file', 'jvm', 'main', 'model', 'parser', 'processing', 'tree', 'util'];
const MOST_HEAP_MB = 4096;

/** The user's own options come last, and so win. */
export function jvmOptions(jdk: Jdk, env: Environment): string[] {
  const own = (env.SPELTER_JVM_OPTIONS ?? '').split(/\s+/).filter((option) => option !== '');
  const heap = Math.min(MOST_HEAP_MB, Math.floor(os.totalmem() / 2 ** 21));
  const unless = (pattern: RegExp, options: string[]) => (own.some((option) => pattern.test(option)) ? [] : options);
  return [
    ...unless(/^-XX:\+Use\w+GC$/, ['-XX:+UseParallelGC', '-XX:+UseAdaptiveSizePolicyWithSystemGC']),
    // Left to itself, the young generation grows for as long as there are builds.
    ...unless(/^-Xm[sxn]/, [
      `-XX:InitialHeapSize=${Math.min(heap, 768)}m`,
      `-XX:MaxNewSize=${Math.min(heap >> 1, 256)}m`,
      '-XX:MinHeapSize=32m',
      `-Xmx${heap}m`,
    ]),
    // The optimising compiler takes longer to pay for itself than a day of short compiler runs gives it.
    '-XX:TieredStopAtLevel=1',
    '-XX:ReservedCodeCacheSize=256m',
    '-XX:+ExitOnOutOfMemoryError',
    '-XX:-UsePerfData',
    '-Xshare:auto',
    '-Dfile.encoding=UTF-8',
    '-Duser.language=en',
    '-Djava.awt.headless=true',
    ...JAVAC_PACKAGES.map((name) => `--add-opens=jdk.compiler/com.sun.tools.javac.${name}=ALL-UNNAMED`),
    ...(jdk.major >= 23 ? ['--sun-misc-unsafe-memory-access=allow'] : []),
    ...proxyOptions(env),
    ...own,
  ];
}

/** The JVM doesn't read the variables that most tools take a proxy from. */
function proxyOptions(env: Environment): string[] {
  const variable = (name: string) => env[name] ?? env[name.toUpperCase()] ?? '';
  const options = ['http', 'https'].flatMap((scheme) => {
    const address = variable(`${scheme}_proxy`);
    const written = address.includes('://') ? address : `http://${address}`;
    if (!URL.canParse(written)) return [];
    const { hostname, port } = new URL(written);
    return [`-D${scheme}.proxyHost=${hostname}`, `-D${scheme}.proxyPort=${port || 80}`];
  });
  const direct = variable('no_proxy')
    .replaceAll(' ', '')
    .replace(/(^|,)\./g, '$1*.')
    .replaceAll(',', '|');
  return options.length > 0 && direct !== '' ? [...options, `-Dhttp.nonProxyHosts=${direct}`] : options;
}
