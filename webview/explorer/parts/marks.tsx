import type { Mark } from '../../../extension/insight/views/wave-rows';
import { Icon } from '../../shared/icon';

/** Each mark has an icon and a stroke of its own as well as a colour, which `parts.css` gives it. */
export const MARKS: Record<Mark, { icon: string; label: string; dashes?: string }> = {
  edit: { icon: 'edit', label: 'edited' },
  use: { icon: 'link', label: 'uses what changed' },
  inheritance: { icon: 'type-hierarchy-sub', label: 'extends what changed' },
  lookup: { icon: 'eye', label: 'sees names differently', dashes: '7 4' },
  'compile-time': { icon: 'wand', label: 'ran or copied changed code', dashes: '9 3 2 3' },
  joint: { icon: 'files', label: 'compiled together', dashes: '2 4' },
  spared: { icon: 'shield', label: 'spared' },
  restored: { icon: 'database', label: 'restored from the cache' },
  deleted: { icon: 'trash', label: 'deleted' },
  library: { icon: 'library', label: 'library' },
};

export function MarkIcon({ mark }: { mark: Mark }) {
  return <Icon name={MARKS[mark].icon} className={`mark mark-${mark}`} />;
}

/** A link as it is drawn, for a legend. */
export function Stroke({ mark }: { mark: Mark }) {
  return (
    <svg className={`stroke mark-${mark}`} width="28" height="10" aria-hidden>
      <path className="link-line" d="M0,5H21" strokeDasharray={MARKS[mark].dashes} />
      <Arrowhead x={28} y={5} hollow={mark === 'inheritance'} />
    </svg>
  );
}

/** Its tip is at the point. Inheritance has a hollow one, as in a class diagram. */
export function Arrowhead({ x, y, angle = 0, hollow }: { x: number; y: number; angle?: number; hollow: boolean }) {
  return (
    <path
      className={hollow ? 'arrowhead hollow' : 'arrowhead'}
      d={hollow ? 'M-1,0L-9,-4.5V4.5Z' : 'M-1,0L-7,-3V3Z'}
      transform={`translate(${x},${y}) rotate(${angle})`}
    />
  );
}

export const OUTCOMES = {
  succeeded: { icon: 'pass', label: 'Succeeded' },
  failed: { icon: 'error', label: 'Failed' },
  cancelled: { icon: 'circle-slash', label: 'Cancelled' },
  blocked: { icon: 'circle-slash', label: 'Not reached' },
};

export function OutcomeIcon({ outcome }: { outcome: keyof typeof OUTCOMES }) {
  return <Icon name={OUTCOMES[outcome].icon} label={OUTCOMES[outcome].label} className={`outcome-${outcome}`} />;
}

/** A bar beside a figure. It adds nothing for a screen reader. */
export function Bar({ share }: { share: number }) {
  return (
    <span className="bar" aria-hidden>
      <span style={{ width: `${Math.min(1, share) * 100}%` }} />
    </span>
  );
}
