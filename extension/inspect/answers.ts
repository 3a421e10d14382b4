import fs from 'node:fs';
import { callsOf } from '../classfile/calls';
import type { ClassFile, Member } from '../classfile/class-file';
import { controlFlowOf } from '../classfile/control-flow';
import { viewOf } from '../classfile/listing';
import { classesMentionedIn } from '../classfile/references';
import { readableName } from '../classfile/signatures';
import { type MemberId, type EntryLocation, sameMember } from '../model/bytecode';
import { SpelterError } from '../model/errors';
import { withCaseOnDisk } from '../store/path-case';
import type { Environment } from '../model/project';
import { isFile } from './containers';
import { differenceOf } from './difference';
import { locateLine } from './locate';
import { namesOf } from './names';
import type { Answers, ClassAnswer, Question } from './questions';
import { Shelf } from './shelf';
import { sourceTextOf } from './source-text';
import { classpathFrom, type Surroundings } from './surroundings';
import { versionsOf } from './versions';

const SELF_CONTAINED: Question['type'][] = ['file', 'resource', 'flow', 'calls'];

/** Reads the files afresh each time, as a build may have replaced them. */
export async function answer(
  question: Question,
  env: Environment,
  project?: () => Promise<Surroundings | undefined>,
): Promise<Answers[Question['type']]> {
  const shelf = new Shelf(env);
  const around = SELF_CONTAINED.includes(question.type)
    ? undefined
    : await project?.().catch((error: unknown) => {
        // A class can be looked at while the project's description is broken.
        if (error instanceof SpelterError && question.type !== 'line') return undefined;
        throw error;
      });
  switch (question.type) {
    case 'file':
      return fileAt(shelf, withCaseOnDisk(question.path));
    case 'class':
      return classAt(shelf, question.place, around);
    case 'resource':
      return resourceOf(shelf.container(question.place.container).read(question.place.entry));
    case 'flow':
      return controlFlowOf(...methodAt(shelf, question));
    case 'calls':
      return callsOf(...methodAt(shelf, question));
    case 'names':
      return namesOf(shelf, question.place, around);
    case 'link': {
      const classpath = new Set([...classpathFrom(question.from[0], around), ...question.from]);
      const target = shelf.resolve(question.link, [...classpath]);
      if (target) return target;
      const where = around ? "on the project's class path" : 'beside this class';
      throw new SpelterError(`${readableName(question.link.name)} is neither ${where} nor in the JDK.`);
    }
    case 'line':
      return locateLine(shelf, withCaseOnDisk(question.source), question.line, around);
    case 'versions':
      return versionsOf(withCaseOnDisk(question.path), around);
    case 'difference':
      return differenceOf(shelf, withCaseOnDisk(question.before), withCaseOnDisk(question.after), around);
  }
}

function fileAt(shelf: Shelf, file: string): Answers['file'] {
  if (!isFile(file)) throw new SpelterError(`${file} does not exist. Build it again, or open another file.`);
  if (file.endsWith('.class')) return { kind: 'class', place: shelf.placeOfFile(file) };
  return { kind: 'jar', entries: shelf.container(file).names(), bytes: fs.statSync(file).size };
}

function classAt(shelf: Shelf, place: EntryLocation, around?: Surroundings): ClassAnswer {
  const c = shelf.classAt(place);
  // A class comes after its companion object, whose name reads the same, and so wins.
  const mentioned = classesMentionedIn(c).sort((a, b) => b.length - a.length);
  return {
    place,
    bytes: c.bytes.length,
    view: viewOf(c, true),
    mentions: mentioned.map((name) => [readableName(name), name]),
    source: sourceTextOf(shelf, place, c, around),
  };
}

function methodAt(shelf: Shelf, { place, member }: { place: EntryLocation; member: MemberId }): [ClassFile, Member] {
  const c = shelf.classAt(place);
  const method = c.methods.find((each) => sameMember(each, member));
  if (!method) throw new SpelterError(`${readableName(c.name)} has no method ${member.name} any more.`);
  return [c, method];
}

const LARGEST_TEXT = 256 * 1024;

function resourceOf(bytes: Uint8Array): Answers['resource'] {
  const isText = bytes.length <= LARGEST_TEXT && !bytes.includes(0);
  const text = isText ? new TextDecoder().decode(bytes) : undefined;
  return { bytes: bytes.length, text: text?.includes('\ufffd') ? undefined : text };
}
