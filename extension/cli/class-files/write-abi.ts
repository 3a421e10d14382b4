import fs from 'node:fs';
import { isSafeName } from '../../archive/entry-names';
import { isOwnJar } from '../../archive/own-jar';
import { writeJar } from '../../archive/write-jar';
import { abiOf } from '../../classfile/abi';
import { Shelf } from '../../inspect/shelf';
import { SpelterError } from '../../model/errors';
import { count, figure, listOf } from '../../model/wording';
import { claim } from '../../store/own-files';
import type { Context } from '../context';

export function writeAbi(context: Context, from: string, to: string, json: boolean): void {
  const [input, output] = [context.resolve(from), context.resolve(to)];
  const container = new Shelf(context.call.env).container(input);
  if (fs.existsSync(output)) {
    if (fs.statSync(output).isDirectory()) throw new SpelterError(`${to} is a folder. Name the jar to write.`);
    if (fs.realpathSync(output) === fs.realpathSync(input)) {
      throw new SpelterError(`Writing to ${to} would lose the code in it. Give the new jar another name.`);
    }
  }
  const names = container.names();
  const skipped = names.filter((name) => !isSafeName(name));
  const { entries, classes, wholeTasty } = abiOf({
    path: input,
    names: names.filter(isSafeName),
    read: (name) => container.read(name),
  });
  writeJar(claim(output, isOwnJar, 'name another file'), entries);

  const bytes = fs.statSync(output).size;
  if (json) {
    context.out.json({ output, bytes, classes, skipped, wholeTasty });
    return;
  }
  for (const name of skipped) context.err.line(`spelter: left out ${name}, whose name leads outside the jar.`);
  if (wholeTasty.length > 0) {
    context.err.line(`spelter: kept the bodies in ${listOf(wholeTasty)}, whose TASTy this version can't rewrite.`);
  }
  const whole = classes.whole === 0 ? '' : `, and ${figure(classes.whole)} with code that a compiler may run or inline`;
  context.out.line(
    `Wrote ${to} (${count(bytes, 'byte')}): ${count(classes.stripped, 'class', 'classes')} as signatures${whole}.`,
  );
}
