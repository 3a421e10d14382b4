import { useState, type KeyboardEvent } from 'react';
import type { Hit } from '../../../extension/insight/views/search';
import { Icon } from '../../shared/icon';
import { TextField } from '../../shared/toolkit';
import { useAnswer } from '../use-answer';
import { ICONS } from './links';

/** Finds a source, a class or a name. Enter takes the marked hit, and the arrow keys move the mark. */
export function Search({
  label,
  places = false,
  onPick,
}: {
  label: string;
  places?: boolean;
  onPick: (target: Hit['target']) => void;
}) {
  const [text, setText] = useState('');
  const [marked, setMarked] = useState(0);
  const {
    answer: hits,
    error,
    pending,
  } = useAnswer(text.trim() === '' ? undefined : { type: 'search', text: text.slice(0, 200), places });
  const type = (next: string) => {
    setText(next);
    setMarked(0);
  };
  const pick = (hit: Hit | undefined) => {
    if (!hit) return;
    type('');
    onPick(hit.target);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && hits?.length) setMarked((marked + step + hits.length) % hits.length);
    else if (event.key === 'Enter' && !pending) pick(hits?.[marked]);
    else if (event.key === 'Escape' && text !== '') type('');
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  const status = error ?? (hits && (hits.length === 0 ? 'Nothing that has been built has this name.' : undefined));
  return (
    <div className="search" role="search" aria-label={label}>
      <TextField label={label} icon="search" value={text} onChange={type} onKeyDown={onKeyDown} />
      <span className="unseen" role="status">
        {status ?? (hits?.[marked] && `${hits[marked].label}, ${hits[marked].detail}, ${marked + 1} of ${hits.length}`)}
      </span>
      {(hits ?? status) && (
        <ul className="hits" aria-busy={pending}>
          {status && <li className="quiet none">{status}</li>}
          {hits?.map((hit, index) => (
            <li key={index}>
              <button tabIndex={-1} data-marked={index === marked} onClick={() => pick(hit)}>
                <Icon name={ICONS[hit.target.kind]} />
                <span className="clipped label">{hit.label}</span>
                <span className="clipped quiet">{hit.detail}</span>
              </button>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
