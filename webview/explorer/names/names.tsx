import './names.css';
import { useEffect, useRef, useState } from 'react';
import type { NamesView } from '../../../extension/insight/views/names';
import type { Overview } from '../../../extension/insight/views/overview';
import { Checkbox, TextField } from '../../shared/toolkit';
import { useExplorer } from '../context';
import { Answered, Empty, larger, More } from '../parts/states';
import { useAnswer } from '../use-answer';
import { ChangedClassCard } from './changed-class';
import { Unmoved } from './unmoved';

export function Names({ overview }: { overview: Overview }) {
  const { selection } = useExplorer();
  const [filter, setFilter] = useState('');
  const [limit, setLimit] = useState(20);
  const [echoes, setEchoes] = useState(false);
  const reveal = selection && (selection.kind === 'source' ? selection.path : selection.className);
  const asked = useAnswer({ type: 'names', build: overview.id, filter: filter.slice(0, 200), limit, reveal });
  return (
    <Answered asked={asked} waiting="Reading the names…">
      {(names) =>
        names.total + names.unmovedCount === 0 ? (
          <Empty icon="symbol-method" title="No names were compared">
            <p>{nothingCompared(overview)}</p>
          </Empty>
        ) : (
          <>
            <div className="toolbar">
              <span className="quiet grow hint">
                Each name has a hash of its signatures. When that moves, the name’s users are compiled.
              </span>
              {names.classes.some((changed) => changed.names.some(({ echo }) => echo)) && (
                <Checkbox checked={echoes} onChange={setEchoes}>
                  All scopes
                </Checkbox>
              )}
              {names.total > 0 && <TextField label="Filter names" icon="filter" value={filter} onChange={setFilter} />}
            </div>
            <List build={overview.id} names={names} echoes={echoes} onMore={() => setLimit(larger(limit))} />
          </>
        )
      }
    </Answered>
  );
}

function nothingCompared({ outcome, wholesale }: Overview): string {
  if (outcome !== 'succeeded')
    return 'Names are compared after a wave compiles, and this build stopped before that. Build again once it can pass.';
  return wholesale
    ? 'This build compiled whole modules afresh. Change a signature and build again to see its hash move.'
    : 'No class was added, removed or changed in this build.';
}

function List({
  build,
  names,
  echoes,
  onMore,
}: {
  build: number;
  names: NamesView;
  echoes: boolean;
  onMore: () => void;
}) {
  const page = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const found =
      page.current?.querySelector('.name[data-selected="true"]') ??
      page.current?.querySelector('[data-selected="true"]');
    found?.scrollIntoView({ block: 'nearest' });
  }, []);
  return (
    <div ref={page} className="page">
      {names.classes.map((changed, index) => (
        <ChangedClassCard
          key={`${changed.className} ${changed.wave ?? ''} ${changed.kind}`}
          build={build}
          changed={changed}
          echoes={echoes}
          expanded={index === 0}
        />
      ))}
      {names.total > 0 && names.matching === 0 && <p className="quiet">No changed name matches the filter.</p>}
      {names.unmoved.map((path) => (
        <Unmoved key={path} path={path} expanded={names.total === 0 && names.unmovedCount === 1} />
      ))}
      <More left={names.matching - names.classes.length + names.unmovedCount - names.unmoved.length} onClick={onMore} />
    </div>
  );
}
