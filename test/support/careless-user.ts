// Moves, links, deletes and switches the parts of a project at random, while something else keeps it built.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Jar } from '../../extension/archive/jar';
import { writeJar } from '../../extension/archive/write-jar';
import type { Engine } from '../../extension/engine/engine';
import { SpelterError } from '../../extension/model/errors';
import { loadProject } from '../../extension/project/load';
import { javac, readTree, seededRandom, writeTree } from './java-tools';

const TOP_INPUTS = ['a', 'b', 'res', 'lib', 'spelter.json'];
const INPUTS = [...TOP_INPUTS, 'a/p', 'a/p/A.java', 'lib/l.jar', 'res/r.txt'];
const DERIVED = ['.spelter', 'out', 'out/one', 'out/one.jar', 'out/two/q'].concat(
  ['out', 'modules', 'ledgers', 'history', 'out/a/p', 'modules/a/analysis'].map((name) => `.spelter/${name}`),
);
const OUTPUTS = [undefined, 'out/one', 'out/two', 'out/one.jar', 'out/two.jar'];

/** With an older state, or none, Spelter can't tell its own files from the user's, and says so. */
export const DISOWNS = /Spelter did not write|which no source made|leads out of the output/;

export class CarelessUser {
  /** All that was done, for a failure's message. */
  readonly history: string[] = [];
  private readonly random: (bound: number) => number;
  private readonly libraries: Buffer[];
  private readonly backups = new Map<string, string>();
  private counter = 0;

  /** `aside` is a folder for what is moved out of the project. With `scala`, one module is in that version. */
  constructor(
    readonly root: string,
    private readonly aside: string,
    seed: number,
    private readonly scala?: string,
  ) {
    this.random = seededRandom(seed);
    this.libraries = [1, 2].map((value) => {
      const source = `package lib; public class L { public static final int N = ${value}; }`;
      const jar = this.placeAside();
      writeJar(jar, javac(this.placeAside(), { 'L.java': source }));
      return fs.readFileSync(jar);
    });
    this.startAfresh();
    this.git('init', '--initial-branch', 'one');
    this.commit();
    this.git('branch', 'two');
  }

  /** Does a few things in quick succession. A change to outputs or state calls for no build, so an edit follows it. */
  async act(others: Record<string, () => Promise<unknown>>) {
    const from = this.history.length;
    for (let left = 1 + this.random(4); left > 0; left--) {
      const [name, act] = this.pick(Object.entries({ ...this.edits(), ...others }));
      const file = this.pick(this.pick([INPUTS, DERIVED]).filter((each) => fs.existsSync(this.at(each)))) ?? 'a';
      const [move, mishandle] = this.pick(Object.entries(this.mishaps(this.at(file))));
      const [title, run] = this.random(2) === 0 ? [name, act] : [`${move} ${file}`, mishandle];
      this.history.push(title);
      await attempt(run);
      await this.pause();
    }
    const touchedOutputs = this.history.slice(from).some((title) => /\.spelter|\bout\b|clean/.test(title));
    if (touchedOutputs) await attempt(() => this.editSource());
  }

  private editSource() {
    const [type, n] = [this.pick(['int', 'long']), ++this.counter];
    const members = `public static final int K = ${n}; public static ${type} f() { return lib.L.N; }`;
    this.write('a/p/A.java', `package p; public class A { ${members} }`);
  }

  /** Leaves a project that builds, with none of the earlier outputs. */
  startAfresh() {
    this.history.push('start afresh');
    for (const file of [...TOP_INPUTS, 'out']) this.moveAside(this.at(file));
    if (this.scala) this.write('b/q/B.scala', 'package q; class B { val d = p.A.f() + p.A.K + lib.L.N }');
    else this.write('b/q/B.java', 'package q; class B { double d = p.A.f() + p.A.K; }');
    this.write('res/r.txt', 'first');
    this.write('lib/l.jar', this.libraries[0]);
    this.write('.gitignore', '/out\n/.spelter\n');
    this.editSource();
    this.describe();
  }

  /** The files of a clean build of a copy, by output. Nothing if that fails. */
  async cleanBuild(engine: Engine) {
    const [copy, env] = [this.placeAside(), { ...process.env, SPELTER_BUILD_CACHE: this.placeAside() }];
    fs.mkdirSync(copy);
    spawnSync('cp', ['-rL', ...TOP_INPUTS, copy], { cwd: this.root });
    try {
      const { ok, modules } = await engine.build({
        project: await loadProject(copy, { env }),
        env,
        trigger: 'command',
      });
      return ok ? new Map(modules.map(({ output }) => [output, filesIn(path.join(copy, output))])) : undefined;
    } catch (error) {
      if (error instanceof SpelterError) return undefined;
      throw error;
    }
  }

  /** Those of a clean build's files that the project lacks, or has otherwise. */
  outdated(expected: Map<string, Map<string, Buffer>>) {
    return [...expected].flatMap(([output, files]) => {
      const found = filesIn(this.at(output));
      return [...files].filter(([name, bytes]) => !found.get(name)?.equals(bytes)).map(([name]) => `${output}/${name}`);
    });
  }

  private edits(): Record<string, () => unknown> {
    const extra = this.random(3);
    return {
      'edit a source': () => this.editSource(),
      'add a source': () =>
        this.write(`a/e${extra}/E.java`, `package e${extra}; class E { int n = ${++this.counter}; }`),
      'delete a package': () => fs.rmSync(this.at(`a/e${extra}`), { recursive: true, force: true }),
      'edit a resource': () => this.write(this.pick(['res/r.txt', 'res/deep/s.txt']), String(++this.counter)),
      'overwrite the jar': () => this.write('lib/l.jar', this.pick(this.libraries)),
      'describe anew': () => this.describe(),
      'break the description, and mend it': async () => {
        this.write('spelter.json', '{ "modules": ');
        await this.pause();
        this.describe();
      },
      'git commit': () => this.commit(),
      'git checkout': () => this.git('checkout', '--force', this.pick(['one', 'two'])),
      'git stash': () => this.git('stash', '--include-untracked'),
      'git clean': () => this.git('clean', '-fdx'),
      'move the project away and back': () => this.mishaps(this.root)['move away and back'](),
    };
  }

  private mishaps(file: string): Record<string, () => unknown> {
    const copy = (from: string, to: string) => (spawnSync('cp', ['-rLp', from, to]), to);
    const putBack = (from: string) => (this.moveAside(file), fs.renameSync(from, file));
    return {
      'move away and back': async () => {
        const away = this.moveAside(file);
        await this.pause();
        putBack(away);
      },
      'replace by a copy': () => putBack(copy(file, this.placeAside())),
      'replace by a link': () => {
        const link = this.placeAside();
        fs.symlinkSync(copy(file, this.placeAside()), link);
        putBack(link);
      },
      delete: async () => {
        const kept = copy(file, this.placeAside());
        fs.rmSync(file, { recursive: true });
        await this.pause();
        if (INPUTS.some((input) => this.at(input) === file)) copy(kept, file);
      },
      'swap with a backup': () => {
        const earlier = this.backups.get(file);
        this.backups.set(file, copy(file, this.placeAside()));
        if (earlier !== undefined) putBack(earlier);
      },
    };
  }

  private describe() {
    const first = this.pick(OUTPUTS);
    const second = this.pick(OUTPUTS.filter((output) => output === undefined || output !== first));
    const name = this.pick(['a', 'a', 'core']);
    const modules = {
      [name]: { sources: ['a'], resources: ['res'], classpath: [this.pick(['lib/l.jar', 'lib/*.jar'])], output: first },
      b: { sources: ['b'], dependsOn: [name], output: second, javacOptions: this.pick([[], ['-g:none']]) },
    };
    this.history.push(`(${name}: ${first}, b: ${second})`);
    this.write('spelter.json', JSON.stringify({ scala: this.scala, modules }));
  }

  private commit() {
    this.git('add', '--all');
    this.git('commit', '--message', 'More');
  }

  private git(...args: string[]) {
    spawnSync('git', ['-c', 'user.name=A User', '-c', 'user.email=user@example.org', ...args], { cwd: this.root });
  }

  private write(file: string, content: string | Buffer) {
    writeTree(this.root, { [file]: content });
  }

  private moveAside(file: string) {
    const away = this.placeAside();
    if (fs.lstatSync(file, { throwIfNoEntry: false })) fs.renameSync(file, away);
    return away;
  }

  private placeAside() {
    return path.join(this.aside, String(++this.counter));
  }

  private pause() {
    return sleep(this.pick([0, 0, 5, 20, 50, 100, 300]));
  }

  private pick<T>(choices: T[]): T {
    return choices[this.random(choices.length)];
  }

  private at(file: string) {
    return path.join(this.root, file);
  }
}

/** A link may lead nowhere by now, and a build may be deleting just these files. A user's command then fails half-way. */
async function attempt(act: () => unknown) {
  try {
    await act();
  } catch (error) {
    if (!error.syscall && !error.code?.startsWith('ERR_FS')) throw error;
  }
}

/** Nothing for an output that is missing, or is just being written. */
function filesIn(output: string): Map<string, Buffer> {
  try {
    if (!output.endsWith('.jar')) return readTree(output);
    const jar = Jar.openSync(output);
    return new Map([...jar.entries.keys()].map((name) => [name, Buffer.from(jar.read(name))]));
  } catch {
    return new Map();
  }
}
