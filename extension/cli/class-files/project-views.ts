import { JDK_PREFIX } from '../../inspect/containers';
import { differenceOf } from '../../inspect/difference';
import { namesOf } from '../../inspect/names';
import type { DifferenceAnswer, NamesAnswer } from '../../inspect/questions';
import type { Shelf } from '../../inspect/shelf';
import type { Surroundings } from '../../inspect/surroundings';
import type { ClassDifference, EntryLocation } from '../../model/bytecode';
import { classNameOf } from '../../model/class-names';
import { SpelterError } from '../../model/errors';
import { describeReason, lineOfReason } from '../../model/reason-text';
import { count, figure } from '../../model/wording';
import type { Context } from '../context';
import { type Span, styled } from '../terminal/output';
import type { InspectOptions } from './options';

export function printNames(
  context: Context,
  shelf: Shelf,
  places: EntryLocation[],
  { json }: InspectOptions,
  around: Surroundings | undefined,
): void {
  // A class and its companion share their names.
  const byClass = new Map(places.map((place) => namesOf(shelf, place, around)).map((each) => [each.className, each]));
  const classes = [...byClass.values()].filter(({ names }) => names.length > 0);
  if (json) {
    context.out.json({ classes });
    return;
  }
  for (const { className, names } of classes) {
    context.out.lines([styled('bold', className), ...names.flatMap((name) => nameLines(context, name)), '']);
  }
}

export function printDifference(
  context: Context,
  shelf: Shelf,
  typed: string[],
  options: InspectOptions,
  around: Surroundings | undefined,
): void {
  const [before, after, surplus] = typed.map((each) => (each.startsWith(JDK_PREFIX) ? each : context.resolve(each)));
  if (before === undefined || after === undefined || surplus !== undefined) {
    throw new SpelterError('--diff compares one version with another. Name one file before it and one after.');
  }
  const { classes: all, upgrade } = differenceOf(shelf, before, after, around);
  const wanted = options.class?.toLowerCase() ?? '';
  const classes = all.filter(({ name }) => classNameOf(name).toLowerCase().includes(wanted));
  if (options.json) {
    context.out.json({ classes, upgrade });
    return;
  }
  const total =
    all.length === 0 ? 'The two have the same API.' : `${count(all.length, 'class differs', 'classes differ')}.`;
  context.out.lines([...classes.flatMap(differenceLines), total, ...(upgrade ? upgradeLines(context, upgrade) : [])]);
}

function nameLines(context: Context, each: NamesAnswer['names'][number]): Span[] {
  const notes = [...(each.static ? ['static'] : []), ...(each.scope === 'regular' ? [] : [each.scope])];
  const users = each.users.map(({ path, line }) => spot(context, path, line));
  return [
    [
      styled('dim', `  ${each.hash.slice(0, 8)}  `),
      styled('cyan', each.name),
      notes.length > 0 ? ` (${notes.join(', ')})` : '',
    ],
    ...each.signatures.map((signature) => `            ${signature}`),
    ...(users.length > 0 ? [styled('yellow', `            used by ${users.join(', ')}`)] : []),
  ];
}

function differenceLines({ name, kind, declarations, scalaSignature }: ClassDifference): Span[] {
  return [
    [styled('bold', classNameOf(name)), kind === 'changed' ? '' : ` (${kind})`],
    ...declarations.flatMap(({ before, after }) => [
      ...(before === undefined ? [] : [styled('red', `  - ${before}`)]),
      ...(after === undefined ? [] : [styled('green', `  + ${after}`)]),
    ]),
    ...(scalaSignature ? [styled('dim', '  Its Scala signature differs too, perhaps beyond what is shown.')] : []),
    '',
  ];
}

function upgradeLines(context: Context, { sources, sourceCount }: NonNullable<DifferenceAnswer['upgrade']>): Span[] {
  const share = `${sources.length === 0 ? 'none' : figure(sources.length)} of ${count(sourceCount, 'source')}`;
  return [
    `The upgrade would compile ${share}${sources.length === 0 ? '.' : ':'}`,
    ...sources.map(({ path, reason }) => [
      styled('bold', `  ${spot(context, path, lineOfReason(reason))} `),
      context.out.sentence(describeReason(reason)),
    ]),
  ];
}

function spot({ shownPath }: Context, path: string, line: number): string {
  return shownPath(path) + (line > 0 ? `:${line}` : '');
}
