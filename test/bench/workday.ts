// The edits that people make most, which the replay lacks: mistakes, new members of a central class, new files, a new
// library, a restart. A long warm-up stands for hours of use, in which a JVM's compiler does its best work.
import { progress } from './parts/figures';
import { type Corpus, loadCorpora, withLibrary } from './replay/corpus';
import { buildPeer } from './replay/peer';
import { Contest } from './workday/contest';
import { EditedProject } from './workday/project';
import { figureTable, ratioTable, type Samples } from './workday/tables';

interface Options {
  corpus: string[];
  only: string[];
  warmUp: number;
  rounds: number;
  runs: number;
  details?: boolean;
}

interface Round {
  contest: Contest;
  project: EditedProject;
  corpus: Corpus;
  /** The corpus with one library more. */
  extended: Corpus;
}

/** Small jars that no corpus uses. */
const UNUSED_LIBRARIES = [
  'org.slf4j:slf4j-api:2.0.17',
  'org.opentest4j:opentest4j:1.3.0',
  'org.apiguardian:apiguardian-api:1.1.2',
];

/** An edit in between keeps the next from giving a state that the cache holds. */
const IN_EACH_ROUND: Record<string, (round: Round) => Promise<void>> = {
  async body({ contest, project }) {
    await contest.time('Body of a leaf', project.leafBody());
    await contest.time('Body of the hub', project.hubBody());
  },
  async member({ contest, project }) {
    await contest.time('New private method', project.newMethod('private'));
    await contest.time('New public method', project.newMethod('public'));
  },
  async mistake({ contest, project }) {
    // A name that other sources spell too, as that of a real mistake is.
    const missing = project.isScala ? 'this.toArray' : 'this.toArray()';
    await contest.time('Type error', project.passingMethod('private', '"text"'), { fails: true });
    await contest.time('No such member', project.passingMethod('private', missing), { fails: true });
    await contest.time('Mended', project.hubBody());
  },
  async file({ contest, project }) {
    const [add, remove] = project.newFile();
    await contest.time('New file', add);
    await contest.prepare(project.leafBody());
    await contest.time('Deleted file', remove);
  },
  async undo({ contest, project }) {
    const earlier = project.hubBody();
    for (const edit of [earlier, project.passingMethod('public', '1'), project.leafBody()]) await contest.prepare(edit);
    await contest.time('Earlier edit undone', earlier);
  },
  async library({ contest, project, corpus, extended }) {
    await contest.prepare(project.leafBody());
    contest.useLibrariesOf(extended);
    await contest.time('Unused library');
    contest.useLibrariesOf(corpus);
    await contest.prepare();
  },
  async idle({ contest }) {
    await contest.time('Nothing to do');
  },
};

export const KINDS_OF_EDIT = [...Object.keys(IN_EACH_ROUND), 'restart'];

export async function benchmarkWorkday(options: Options) {
  await buildPeer();
  const corpora = await loadCorpora(options.corpus);
  const samples: Samples = new Map(corpora.map(({ name }) => [name, new Map()]));
  for (let run = 0; run < options.runs; run++) {
    for (const corpus of corpora) {
      const earlier = samples.get(corpus.name);
      for (const [edit, pairs] of await workOn(corpus, options))
        earlier.set(edit, [...(earlier.get(edit) ?? []), ...pairs]);
    }
  }
  return [ratioTable(samples, options.warmUp), ...(options.details ? [figureTable(samples)] : [])];
}

async function workOn(corpus: Corpus, { only, warmUp, rounds }: Options) {
  const extended: Corpus[] = [];
  if (only.includes('library')) {
    for (const library of UNUSED_LIBRARIES.slice(0, rounds)) extended.push(await withLibrary(corpus, library));
  }
  const [project, contest] = [new EditedProject(corpus), new Contest(corpus)];
  try {
    await contest.time('First build', { ...project.leafBody(), ...project.hubBody() });
    progress(`${corpus.name}: built, warming up with ${warmUp} edits`);
    for (let edit = 0; edit < warmUp; edit++) await contest.prepare(edit % 2 ? project.hubBody() : project.leafBody());
    for (let round = 0; round < rounds; round++) {
      progress(`${corpus.name}: round ${round + 1} of ${rounds}`);
      for (const kind of only)
        await IN_EACH_ROUND[kind]?.({ contest, project, corpus, extended: extended[round % extended.length] });
    }
    // Last, since a restart undoes the warm-up.
    for (let round = 0; round < rounds && only.includes('restart'); round++) {
      contest.restart();
      await contest.time('Edit after a restart', project.leafBody());
    }
    return contest.samples;
  } finally {
    contest.end();
  }
}
