import './advice.css';
import { useState } from 'react';
import { describeSaving } from '../../../extension/model/advice-text';
import type { Advice as Piece } from '../../../extension/model/advice';
import { duration, figure, fileNameOf } from '../../../extension/model/wording';
import { Icon } from '../../shared/icon';
import { Sentence } from '../../shared/sentence';
import { Button, IconButton } from '../../shared/toolkit';
import { useExplorer } from '../context';
import { Ref } from '../parts/links';
import { Answered, Empty, larger, More } from '../parts/states';
import { useAnswer } from '../use-answer';

const FEW = 4;

export function Advice() {
  const [limit, setLimit] = useState(FEW);
  const [showsDismissed, setShowsDismissed] = useState(false);
  return (
    <Answered asked={useAnswer({ type: 'advice' })} waiting="Looking for savings…">
      {(advice) => {
        if (advice.length === 0) {
          return (
            <Empty icon="lightbulb" title="Nothing to advise">
              <p>Spelter sees no member, macro, source or module whose change would save time here.</p>
            </Empty>
          );
        }
        const standing = advice.filter(({ isDismissed }) => !isDismissed);
        const dismissed = advice.filter(({ isDismissed }) => isDismissed);
        return (
          <div className="page advice" role="group" aria-label="Advice" tabIndex={0}>
            <p className="quiet">
              Ranked by the time saved, and by how often the file changes. The times are estimates.
            </p>
            <Pieces pieces={standing.slice(0, limit)} />
            <More left={standing.length - limit} onClick={() => setLimit(larger(limit))} />
            {dismissed.length > 0 && (
              <button
                className="disclosure"
                aria-expanded={showsDismissed}
                onClick={() => setShowsDismissed(!showsDismissed)}
              >
                <Icon name={showsDismissed ? 'chevron-down' : 'chevron-right'} /> {figure(dismissed.length)} dismissed
              </button>
            )}
            {showsDismissed && <Pieces pieces={dismissed} />}
          </div>
        );
      }}
    </Answered>
  );
}

function Pieces({ pieces }: { pieces: Piece[] }) {
  if (pieces.length === 0) return null;
  return (
    <ol>
      {pieces.map((piece) => (
        <Entry key={piece.id} piece={piece} />
      ))}
    </ol>
  );
}

function Entry({ piece }: { piece: Piece }) {
  const { advise } = useExplorer().host;
  const { id, path, line, subject, finding, cure, savedMs, fix, isDismissed } = piece;
  return (
    <li className="panel" data-dismissed={isDismissed}>
      <b className="saving" aria-hidden>
        {savedMs === undefined ? <Icon name="lightbulb" /> : duration(savedMs)}
      </b>
      <div>
        <h2>
          <Sentence text={finding} />
        </h2>
        <p className="cure">
          <Sentence text={cure} />
        </p>
        <p className="quiet">{describeSaving(piece)}</p>
        <div className="piece-actions">
          {path !== '' && (
            <Ref
              to={subject ? { kind: 'name', path, ...subject } : { kind: 'source', path }}
              line={line}
              label={line > 0 ? `${fileNameOf(path)}:${line}` : fileNameOf(path)}
            />
          )}
          {advise && fix && !isDismissed && (
            <Button icon="wand" onClick={() => advise('apply', id)}>
              Apply
            </Button>
          )}
        </div>
      </div>
      {advise && (
        <IconButton
          icon={isDismissed ? 'discard' : 'close'}
          label={isDismissed ? 'Restore' : 'Dismiss'}
          onClick={() => advise(isDismissed ? 'restore' : 'dismiss', id)}
        />
      )}
    </li>
  );
}
