import { Command, Option } from 'commander';
import { adviceOnRecords } from '../../insight/advice/advice';
import { describeSaving } from '../../model/advice-text';
import type { Advice } from '../../model/advice';
import { SpelterError } from '../../model/errors';
import { figure } from '../../model/wording';
import { setDismissed } from '../../store/dismissed';
import { recordsOf } from '../../store/records';
import { analysisOf } from '../building';
import type { Context } from '../context';
import { type Span, styled } from '../terminal/output';
import { examples, jsonOption, noServerOption } from './options';

interface Options {
  all?: true;
  dismiss?: string;
  restore?: string;
  json?: true;
}

const SHOWN = 5;

export function adviseCommand(context: Context): Command {
  return new Command('advise')
    .description('what to change so that builds take less time')
    .option('--all', 'also lesser advice, and what you have dismissed')
    .addOption(new Option('--dismiss <id>', 'show this piece no more').conflicts('restore'))
    .option('--restore <id>', 'show a dismissed piece again')
    .addOption(jsonOption('the advice'))
    .addOption(noServerOption())
    .addHelpText('after', examples({ 'spelter advise': 'the five changes that would save most' }))
    .action(async ({ all, dismiss, restore, json }: Options) => {
      const { root, out } = context;
      const analysis = await analysisOf(context, { fresh: true });
      const read = () => adviceOnRecords(recordsOf(root, () => Promise.resolve(analysis), context.call.env));
      const id = dismiss ?? restore;
      if (id !== undefined) {
        if ((await read()).every((piece) => piece.id !== id))
          throw new SpelterError(`No advice has the id "${id}". "spelter advise --all" lists them.`);
        setDismissed(root, id, dismiss !== undefined);
      }
      const known = await read();
      const advice = all ? known : known.filter(({ isDismissed }) => !isDismissed).slice(0, SHOWN);
      const left = known.length - advice.length;
      if (json) out.json({ advice });
      else if (known.length === 0) out.line('Spelter sees no change that would save time.');
      else
        out.lines([
          ...advice.flatMap((piece) => linesOf(piece, context)),
          ...(left > 0 ? [styled('dim', `"spelter advise --all" shows ${figure(left)} more.`)] : []),
        ]);
    });
}

function linesOf(piece: Advice, { out, shownPath }: Context): Span[] {
  const { id, path, line, finding, cure, isDismissed } = piece;
  const place = path === '' ? '' : `${shownPath(path)}${line > 0 ? `:${line}` : ''}  `;
  return [
    [styled('bold', place), styled('dim', `[${id}${isDismissed ? ', dismissed' : ''}]`)],
    ['  ', out.sentence(finding)],
    ['  ', out.sentence(cure)],
    ['  ', styled('green', describeSaving(piece))],
    '',
  ];
}
