import { readClass } from '../../extension/classfile/class-file';
import { instructionsOf } from '../../extension/classfile/instructions';
import { writeClass } from '../../extension/classfile/writer';
import { tool } from './java-tools';

const BATCH = 1000;

/**
 * Compares our reading of classes with that of a JDK's javap, and checks that the writer gives their bytes back.
 * `classes` maps what javap is to be asked for to the bytes. Gives the differences, and how much was compared.
 */
export function compareWithJavap(classes, options, home) {
  const result = { differences: [], classes: 0, lines: 0 };
  const names = [...classes.keys()];
  for (let at = 0; at < names.length; at += BATCH) {
    const batch = names.slice(at, at + BATCH);
    const listings = tool('javap', ['-c', '-p', '-s', ...options, ...batch], { home }).split(/^}\r?\n/m);
    batch.forEach((name, i) => {
      const c = readClass(classes.get(name), name);
      const [ours, theirs] = [ourLines(c), javapLines(listings[i])];
      const line = [...ours, ''].findIndex((text, n) => text !== (theirs[n] ?? ''));
      if (line >= 0) result.differences.push(`${name}: we read "${ours[line]}" and javap "${theirs[line]}"`);
      if (!c.bytes.equals(writeClass(c))) result.differences.push(`${name}: written differently`);
      result.classes++;
      result.lines += ours.length;
    });
  }
  return result;
}

const ARRAY_TYPES = ',,,,boolean,char,float,double,byte,short,int,long'.split(',');

function ourLines(c) {
  return [...c.fields, ...c.methods].flatMap((member) => {
    const code = c.attribute('Code', member);
    const name = { '<init>': c.name.replaceAll('/', '.'), '<clinit>': '{}' }[member.name];
    return [
      `${typeof name === 'string' ? name : member.name} ${member.descriptor}`,
      ...(code ? instructionsOf(c, code).flatMap(instructionLines) : []),
      ...(code?.handlers ?? []).map(
        ({ start, end, handler, type }) => `${start} ${end} ${handler} ${type ? `Class ${c.pool.text(type)}` : 'any'}`,
      ),
    ];
  });
}

function instructionLines({ offset, mnemonic, wide, constant, values, targets }) {
  const head = `${offset}: ${mnemonic}${wide ? '_w' : ''}`;
  if (mnemonic.endsWith('switch')) return [head, ...targets.map((target, i) => `${values[i] ?? 'default'}: ${target}`)];
  if (mnemonic === 'newarray') return [`${head} ${ARRAY_TYPES[values[0]]}`];
  const operands = [...(constant ? [`#${constant}`] : []), ...values, ...targets];
  if (mnemonic === 'invokedynamic') operands.push(0);
  return [`${head} ${operands.join(', ')}`.trim()];
}

function javapLines(listing) {
  const lines = listing.split(/\r?\n/);
  return lines.flatMap((line, i) => {
    const descriptor = /^ {4}descriptor: (.*)/.exec(line)?.[1];
    if (descriptor) return [`${/([^ ]+)$/.exec(lines[i - 1].replace(/(\(.*|;)$/, ''))[1]} ${descriptor}`];
    if (!/^ +(-?\d+:|default:|\d+ +\d+ +\d+ )/.test(line)) return [];
    return [
      line
        .replace(/(\{ )?\/\/.*/s, '')
        .replace(/ +/g, ' ')
        .trim(),
    ];
  });
}
