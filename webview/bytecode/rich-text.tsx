import { createContext, type ReactNode, useContext } from 'react';
import type { Link, RichText } from '../../extension/model/bytecode';
import { shortNameOf } from '../../extension/model/wording';
import { shortDescriptor, shortName } from './spelling';

/** What links mean where they stand: within which class, and perhaps which method. */
export interface Linking {
  open: (link: Link) => void;
  /** The internal names of the classes that declarations spell. */
  mentions: ReadonlyMap<string, string>;
}

export const LinkingContext = createContext<Linking>({ open: () => undefined, mentions: new Map() });

/** With `brief`, packages and descriptors are put as people read them, and the exact text is in the tooltip. */
export function Rich({ text, brief = false }: { text: RichText; brief?: boolean }) {
  return (brief ? briefly(text) : text).map((span, i) =>
    typeof span === 'string' ? (
      span
    ) : (
      <LinkTo key={i} link={span.link}>
        {span.text}
      </LinkTo>
    ),
  );
}

export function briefly(text: RichText): RichText {
  return text.map((span) => {
    if (typeof span !== 'string') {
      if (span.link.kind !== 'class') return span;
      return { ...span, text: span.text.startsWith('[') ? shortDescriptor(span.text).slice(2) : shortName(span.text) };
    }
    // A literal starts with its quote, and a descriptor follows a name and a colon.
    return span.replace(/^([^\s":]*):([([LA-Z]\S*)/, (_, name: string, type: string) => name + shortDescriptor(type));
  });
}

export function LinkTo({ link, children }: { link: Link; children: ReactNode }) {
  const { open } = useContext(LinkingContext);
  return (
    <button className={`link to-${link.kind}`} title={titleOf(link)} onClick={() => open(link)}>
      {children}
    </button>
  );
}

const TOKEN = /("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])+'|\/\*.*?\*\/|[\p{L}_$][\p{L}\d_$]*(?:\.[\p{L}\d_$]+)*)/u;
const KEYWORD =
  /^(public|protected|private|abstract|static|final|sealed|default|synchronized|native|strictfp|transient|volatile|synthetic|bridge|class|interface|enum|record|extends|super|implements|permits|throws|module|open|requires|transitive|exports|opens|to|uses|provides|with)$/;

/** Classes are linked, under their short names. `name` links a member's own name too. */
export function Declaration({ text, name }: { text: string; name?: { text: string; link: Link } }) {
  const { mentions } = useContext(LinkingContext);
  const tokens = text.split(TOKEN).map((token, i) => {
    if (i % 2 === 0) return token;
    // The attributes say where an annotation stands, and how long it is kept.
    if (/^\/\* (invisible|on )/.test(token)) return null;
    const internal = mentions.get(token);
    if (token === name?.text) {
      return (
        <LinkTo key={i} link={name.link}>
          <b>{internal === undefined ? token : shortNameOf(token)}</b>
        </LinkTo>
      );
    }
    if (internal !== undefined) {
      return (
        <LinkTo key={i} link={{ kind: 'class', name: internal }}>
          {shortNameOf(token)}
        </LinkTo>
      );
    }
    const kind = token.startsWith('/*') ? 'quiet' : KEYWORD.test(token) ? 'keyword' : undefined;
    return (
      <span key={i} className={kind}>
        {token}
      </span>
    );
  });
  return <code className="declaration">{tokens}</code>;
}

function titleOf(link: Link): string {
  if (link.kind === 'constant') return `Constant ${link.index}`;
  if (link.kind === 'offset') return `Offset ${link.offset}`;
  return link.member ? `${link.name}.${link.member.name}:${link.member.descriptor}` : link.name;
}
