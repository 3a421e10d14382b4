import type { ReactNode } from 'react';
import type { AttributeView } from '../../extension/model/bytecode';
import { count } from '../../extension/model/wording';
import { Icon } from '../shared/icon';
import { send } from './host';
import { baseName } from './navigation';
import { Rich } from './rich-text';

export function Heading({ icon, title, children }: { icon: string; title: string; children?: ReactNode }) {
  return (
    <header className="heading">
      <h1>
        <Icon name={icon} />
        <span className="clipped">{title}</span>
      </h1>
      {children}
    </header>
  );
}

export function Facts({ items }: { items: ReactNode[] }) {
  return (
    <ul className="facts quiet">
      {items.filter(Boolean).map((item, i) => (
        <li key={i}>{item}</li>
      ))}
    </ul>
  );
}

/** Longer attributes start folded. */
const SHORT = 12;

export function Attributes({ attributes }: { attributes: AttributeView[] }) {
  return attributes.map(({ name, lines }, i) => (
    <details key={`${name} ${i}`} className="attribute" open={lines.length <= SHORT}>
      <summary>
        <Icon name="chevron-right" />
        {name} {lines.length > SHORT && <span className="quiet">{count(lines.length, 'line')}</span>}
      </summary>
      {lines.map((line, n) => (
        <code key={n}>
          <Rich text={line} />
        </code>
      ))}
    </details>
  ));
}

export function SourceLink({ path, line = 0 }: { path: string; line?: number }) {
  return (
    <button className="link" title={path} onClick={() => send({ kind: 'open-source', path, line })}>
      {baseName(path)}
      {line > 0 && `:${line}`}
    </button>
  );
}

export function sizeText(bytes: number): string {
  if (bytes < 1000) return count(bytes, 'byte');
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
