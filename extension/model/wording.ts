import { CASES, CONSTRUCTOR, FIELDS, HEADER, LAYOUT } from './api';
import { simpleNameOf } from './class-names';

/** Marks users' text within a sentence, as Markdown does, so that a view can set it apart. */
export function code(text: string): string {
  return text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``;
}

/** Undoes `code`: the stretches of a sentence, in order. */
export function stretchesOf(sentence: string): { text: string; code: boolean }[] {
  return sentence
    .split(/(`` .*? ``|`[^`]*`)/s)
    .map((part, index) => {
      const fence = part.startsWith('`` ') ? 3 : 1;
      return index % 2 === 0 ? { text: part, code: false } : { text: part.slice(fence, -fence), code: true };
    })
    .filter(({ text }) => text !== '');
}

/** For places that can't set code apart. */
export function plain(sentence: string): string {
  return stretchesOf(sentence)
    .map(({ text }) => text)
    .join('');
}

/** Such as `1 source` or `2,000 sources`. */
export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${figure(amount)} ${amount === 1 ? singular : plural}`;
}

export function figure(amount: number): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Such as `a, b and c`, or `a, b and 5 more`. */
export function listOf(items: readonly string[], limit = 3, joint = 'and'): string {
  const shown =
    items.length > limit ? [...items.slice(0, limit - 1), `${figure(items.length - limit + 1)} more`] : [...items];
  const last = shown.pop() ?? '';
  return shown.length === 0 ? last : `${shown.join(', ')} ${joint} ${last}`;
}

export function duration(ms: number): string {
  if (ms < 999.5) return `${Math.round(ms)} ms`;
  if (ms < 59_950) return `${(ms / 1000).toFixed(1)} s`;
  const seconds = Math.round(ms / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

export function capitalised(sentence: string): string {
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

const PARTS = new Map([
  [HEADER, 'declaration'],
  [CONSTRUCTOR, 'constructor'],
  [CASES, 'set of cases'],
  [FIELDS, 'list of fields'],
  [LAYOUT, 'list of members'],
]);

/** What to call a name that no source spells, such as a constructor's. Nothing for an ordinary name. */
export function partOf(name: string): string | undefined {
  return PARTS.get(name);
}

/** A name within a sentence: `` `Money.plus` ``, or ``the constructor of `Money` ``. */
export function mention(className: string, name: string): string {
  const part = partOf(name);
  const owner = shortNameOf(className);
  return part === undefined ? code(`${owner}.${name}`) : `the ${part} of ${code(owner)}`;
}

/** A class as people say it: without its package, but with the classes around it. */
export function shortNameOf(className: string): string {
  const parts = className.split('.');
  const first = parts.findIndex((part) => /^\p{Lu}/u.test(part));
  if (first >= 0) return parts.slice(first).join('.');
  return simpleNameOf(className) === 'package' ? parts.slice(-2).join('.') : simpleNameOf(className);
}

export function stallText({ code, seconds }: { code: string; seconds: number }): string {
  return `The processor, macro or plugin ${code} has been running for ${seconds} s. Cancel the build if it is stuck.`;
}
