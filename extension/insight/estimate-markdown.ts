import { describeReason, lineOfReason } from '../model/reason-text';
import { roughly } from '../model/time-text';
import { count, figure, stretchesOf } from '../model/wording';
import type { Estimate } from './estimate';

const LISTED = { causes: 10, sources: 100 };

/** For a pull request. Users' text is always inside a code span, where no markup acts. */
export function markdownOf({ summary, causes, caveats }: Estimate): string {
  const sources = causes.flatMap((cause) => cause.sources);
  const table = [
    '| Change | In | Other sources | Time |',
    '| --- | --- | --: | --: |',
    ...causes.slice(0, LISTED.causes).map(({ text, path, sources: users, ms }) => {
      const cells = [sentenceOf(text), spanOf(path), figure(users.length), ms ? roughly(ms) : ''];
      return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
    }),
  ];
  const rows = sources.slice(0, LISTED.sources).map(({ path, reason }) => {
    const line = lineOfReason(reason);
    return `- ${spanOf(line > 0 ? `${path}:${line}` : path)} ${sentenceOf(describeReason(reason))}`;
  });
  const more = sources.length > rows.length ? [`- and ${figure(sources.length - rows.length)} more`] : [];
  const blocks = [
    [`**Estimate:** ${sentenceOf(summary)}`],
    causes.length > 0 ? table : [],
    rows.length > 0
      ? [
          `<details><summary>Why each of the ${count(sources.length, 'other source')}</summary>`,
          '',
          ...rows,
          ...more,
          '',
          '</details>',
        ]
      : [],
    caveats.map(sentenceOf),
  ];
  return `${blocks.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n')}\n`;
}

function sentenceOf(sentence: string): string {
  return stretchesOf(sentence)
    .map(({ text, code }) => (code ? spanOf(text) : text.replace(/[\\`*_[\]<>&]/g, '\\$&').replace(/\p{Cc}/gu, ' ')))
    .join('');
}

function spanOf(text: string): string {
  const fence = '`'.repeat(1 + Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length)));
  const padding = fence.length > 1 ? ' ' : '';
  return `${fence}${padding}${text.replace(/\p{Cc}/gu, ' ')}${padding}${fence}`;
}
