import fs from 'node:fs';
import path from 'node:path';
import { findJdk } from '../../../extension/compilers/jdk';
import { jvmOptions } from '../../../extension/compilers/jvm-options';
import { whenChanged } from '../../../scripts/shell.mjs';
import { startJsonLines } from '../parts/lines';
import { maven } from '../parts/maven';
import { releasing, REPOSITORY } from '../parts/scratch';
import type { Corpus } from './corpus';
import type { Workplace } from './tools';

const PROJECT = 'test/bench/peer';
const BUILT = '.cache/bench/peer';

export function buildPeer() {
  return whenChanged({ inputs: [PROJECT], stamp: `${BUILT}/inputs` }, () =>
    maven('-f', `${PROJECT}/pom.xml`, 'compile'),
  );
}

/** One JVM for one replay. It starts with the first build, and so within that build's time. */
export function peerFor(
  { corpus, scratch, sourceFolder }: Workplace,
  kind: 'zinc' | 'bare',
  flags: 'default' | 'ours',
) {
  const jdk = findJdk(process.env);
  const built = path.join(REPOSITORY, BUILT);
  const classpath = [path.join(built, 'classes'), fs.readFileSync(path.join(built, 'classpath'), 'utf8').trim()];
  const options = [...(flags === 'ours' ? jvmOptions(jdk, process.env) : []), '-cp', classpath.join(path.delimiter)];
  const output = path.join(scratch, 'classes');
  const { scalacOptions = [], javacOptions = [] } = corpus.module;
  let { libraries } = corpus.jars;
  let jvm: ReturnType<typeof startJsonLines>;
  return {
    output,
    async build(only?: string[]) {
      const start = performance.now();
      if (!jvm) {
        jvm = startJsonLines('The peer', [jdk.tool('java'), ...options, 'spelter.bench.Peer', kind]);
        jvm.send({ sourceFolder, output, scalacOptions, javacOptions, ...corpus.jars });
      }
      jvm.send({ only, libraries });
      const { compiled, failure } = await jvm.next();
      return { ms: performance.now() - start, compiled, failure: failure as string | undefined, output };
    },
    useLibrariesOf: ({ jars }: Corpus) => void (libraries = jars.libraries),
    stop: releasing(() => jvm?.kill()),
  };
}
