import type { ReactNode } from 'react';
import { stretchesOf } from '../../../extension/model/wording';

/** A sentence from the host, with its code set apart. All of it stays text. */
export function Sentence({ text, link }: { text: string; link?: (code: string) => ReactNode }) {
  return stretchesOf(text).map((stretch, index) =>
    stretch.code ? <code key={index}>{link?.(stretch.text) ?? stretch.text}</code> : stretch.text,
  );
}

/** For a tooltip or a label, which can't set code apart. */
export function plain(sentence: string): string {
  return stretchesOf(sentence)
    .map(({ text }) => text)
    .join('');
}
