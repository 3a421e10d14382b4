// What a JVM was seen to use, and the state that each such thing is in.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Jar } from '../archive/jar';
import { ClassFormatError, readClass } from '../classfile/class-file';
import { shortDigest } from '../classfile/digest';
import { summarize } from '../classfile/summary';
import { withoutLines } from '../classfile/without-lines';
import { getOrCreate } from '../model/collections';
import { variablesBeyondTheShell } from '../model/environment';
import type { Unobserved } from '../model/tests';
import { entriesOf } from '../project/folders';
import { displayPath } from '../store/layout';
import { realPathOf } from '../store/own-files';
import { statOf, statusOf } from '../store/stamps';
import { isWithin } from '../store/walk';
import type { Seen } from './protocol';
import type { Setup } from './setup';

/** `declarations` is the content, but of a class only what finding suites goes by. */
export type Aspect = 'content' | 'declarations' | 'presence' | 'names' | 'variable';
/** A path is spelled as in reports. */
export type Input = [aspect: Aspect, subject: string, state: string];

export interface Observation {
  inputs: Input[];
  unobserved: Unobserved[];
}

export const ABSENT = 'absent';
const SYSTEM = /^\/(proc|sys|dev)\//;
const NATIVE = /\.(so|dll|dylib|jnilib)$/;
const LOOPBACK = /\/(127\.|0\.0\.0\.0|\[?0:0:0:0:0:0:0:[01]\b)/;
/** A larger file goes by its size and time. */
const LARGEST_HASHED = 64 << 20;

export class Inputs {
  private readonly root: string;
  private readonly temporary = [os.tmpdir(), realPathOf(os.tmpdir()), '/tmp'];
  private readonly states = new Map<string, string>();
  private readonly jars = new Map<string, Jar>();

  constructor(
    root: string,
    private readonly setup: Setup,
  ) {
    this.root = realPathOf(root);
  }

  changedAmong(inputs: Input[]): { input: Input; now: string }[] {
    return inputs
      .map((input) => ({ input, now: this.stateOf(input[0], input[1]) }))
      .filter(({ input, now }) => now !== input[2]);
  }

  /** The path inside an output, if it lies in one. */
  productAt(subject: string): string | undefined {
    const file = path.resolve(this.root, subject);
    const output = this.setup.outputs.find((each) => file !== each && isWithin(file, each));
    return output && displayPath(output, file);
  }

  observe(accesses: Seen[], startedAt: number, ofContent: 'content' | 'declarations'): Observation {
    const inputs = new Map<string, Input>();
    const unobserved = new Map<string, Unobserved>();
    const miss = (what: Unobserved['what'], name: string) => unobserved.set(name, { kind: 'unobserved', what, name });
    const add = (aspect: Aspect, subject: string) =>
      getOrCreate(inputs, `${aspect} ${subject}`, (): Input => [aspect, subject, this.stateOf(aspect, subject)]);
    const written = new Set(accesses.flatMap(([kind, file]) => (kind === 'write' ? path.resolve(file) : [])));
    const writtenSoFar = new Set<string>();
    // No probe tells that a jar was searched in vain.
    const jars = this.setup.outputs.filter((output) => output.endsWith('.jar')).map((jar): Seen => ['read', jar]);

    for (const [kind, subject] of [...jars, ...accesses]) {
      if (kind === 'variable') add(kind, subject);
      else if (kind === 'run') miss('process', path.basename(subject));
      else if (kind === 'connect') {
        if (!LOOPBACK.test(subject)) miss('network', subject);
      } else {
        const file = path.resolve(subject);
        if (NATIVE.test(file) && (written.has(file) || statOf(file))) miss('native-code', path.basename(file));
        if (kind === 'write') writtenSoFar.add(file);
        if (written.has(file) && (kind !== 'read' || writtenSoFar.has(file))) continue;
        if (SYSTEM.test(file) || this.isOfLibrary(file)) continue;
        const stats = statOf(this.jarAround(file) ?? file);
        const isNew = hasChangedSince(this.jarAround(file) ?? file, startedAt);
        if (this.isTemporary(file) && (!stats || isNew)) continue;
        const aspect = kind === 'list' ? 'names' : kind === 'probe' ? 'presence' : ofContent;
        const spelled = displayPath(this.root, stats ? file : firstAbsentOn(file));
        if (isNew && (stats?.isFile() === true || kind === 'list')) miss('changing-file', spelled);
        // It may have been there when it was read.
        const mayHaveGone = !stats && kind === 'read' && hasChangedSince(path.dirname(firstAbsentOn(file)), startedAt);
        if (mayHaveGone) miss('changing-file', spelled);
        add(stats ? aspect : 'presence', spelled);
      }
    }
    const isImplied = ([aspect, subject]: Input) => aspect === 'presence' && inputs.has(`${ofContent} ${subject}`);
    return { inputs: [...inputs.values()].filter((input) => !isImplied(input)), unobserved: [...unobserved.values()] };
  }

  private stateOf(aspect: Aspect, subject: string): string {
    if (aspect === 'variable') {
      const value = subject === '*' ? variablesBeyondTheShell(this.setup.env) : this.setup.env[subject];
      return value === undefined ? ABSENT : shortDigest(JSON.stringify(value));
    }
    const file = path.resolve(this.root, subject);
    const jar = this.jarAround(file);
    const stats = statOf(jar ?? file);
    if (!stats) return ABSENT;
    if (jar === undefined) {
      if (aspect === 'names') return digestOfNames(entriesOf(file).map(({ name }) => name));
      if (!stats.isFile()) return 'folder';
      if (aspect === 'presence') return 'file';
      if (stats.size > LARGEST_HASHED) return statusOf(stats);
    }
    return getOrCreate(this.states, `${aspect} ${file} ${statusOf(stats)}`, () => {
      if (jar === undefined) return digestOf(file, aspect, () => fs.readFileSync(file));
      const opened = getOrCreate(this.jars, jar + statusOf(stats), () => Jar.openSync(jar));
      if (file === jar) return digestOfNames([...opened.entries.keys()]);
      const entry = displayPath(jar, file);
      return opened.entries.has(entry) ? digestOf(file, aspect, () => opened.read(entry)) : ABSENT;
    });
  }

  private jarAround(file: string): string | undefined {
    return this.setup.outputs.find((output) => output.endsWith('.jar') && isWithin(file, output));
  }

  private isOfLibrary(file: string): boolean {
    const end = file.indexOf(`.jar${path.sep}`);
    return this.setup.libraries.has(end < 0 ? file : file.slice(0, end + '.jar'.length));
  }

  private isTemporary(file: string): boolean {
    const isOwn = [this.root, ...this.setup.outputs].some((folder) => isWithin(file, folder));
    return !isOwn && this.temporary.some((folder) => isWithin(file, folder));
  }
}

/** Each class of a library is first sought in the outputs, so one absent `org` stands for thousands. */
function firstAbsentOn(file: string): string {
  const folder = path.dirname(file);
  if (folder === file) return file;
  // An entry of an archive has the archive to go by, which was read too.
  return statOf(folder) ? file : firstAbsentOn(folder);
}

function hasChangedSince(file: string, time: number): boolean {
  return (statOf(file)?.ctimeMs ?? 0) > time;
}

function digestOfNames(names: string[]): string {
  return shortDigest(names.sort().join('/'));
}

function digestOf(file: string, aspect: Aspect, read: () => Uint8Array): string {
  let bytes: Uint8Array;
  try {
    bytes = read();
  } catch {
    return 'unreadable';
  }
  try {
    if (!file.endsWith('.class')) return shortDigest(bytes);
    const parsed = readClass(bytes, file);
    return shortDigest(aspect === 'declarations' ? JSON.stringify(summarize(parsed)) : withoutLines(parsed));
  } catch (error) {
    if (error instanceof ClassFormatError) return shortDigest(bytes);
    throw error;
  }
}
