import type { ReactNode } from 'react';
import { stretchesOf } from '../../extension/model/wording';

/** A sentence from the host, with its code set apart. All of it stays text. */
export function Sentence({ text, link }: { text: string; link?: (code: string) => ReactNode }) {
  return stretchesOf(text).map((stretch, index) =>
    stretch.code ? <code key={index}>{link?.(stretch.text) ?? breakable(stretch.text)}</code> : stretch.text,
  );
}

/** A long name wraps after a dot, rather than in the middle of a word. */
function breakable(name: string): ReactNode {
  return name
    .split(/(?<=\.)(?!java$|scala$)/)
    .flatMap((part, index) => (index === 0 ? part : [<wbr key={index} />, part]));
}
