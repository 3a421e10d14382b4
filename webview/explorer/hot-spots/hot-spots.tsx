import './hot-spots.css';
import { useState } from 'react';
import type { Selection } from '../../../extension/insight/questions';
import { count, duration } from '../../../extension/model/wording';
import { Dropdown } from '../../shared/toolkit';
import { useExplorer } from '../context';
import { Ref } from '../parts/links';
import { Bar } from '../parts/marks';
import { Answered } from '../parts/states';
import { keyOf } from '../state';
import { useAnswer } from '../use-answer';
import { Cycles } from './cycles';

const RANKED = [
  { value: 'names', label: 'Names' },
  { value: 'sources', label: 'Sources' },
] as const;

export function HotSpots() {
  const [ranked, setRanked] = useState<'names' | 'sources'>('names');
  const observed = useAnswer({ type: 'observed' });
  const predicted = useAnswer({ type: 'predicted' });
  return (
    <div className="page hot-spots">
      <div className="ranked">
        <Dropdown label="What to rank" choices={RANKED} value={ranked} onChange={setRanked} />
        <span className="quiet grow">by what a change costs in other sources</span>
      </div>
      <div className="rankings">
        <section className="panel" aria-label="Observed">
          <header>
            <h2>Has cost most</h2>
            <span className="quiet">
              {observed.answer && `in ${count(observed.answer.builds, 'successful build')}`}
            </span>
          </header>
          <Answered asked={observed} waiting="Reading the history…">
            {(answer) => (
              <Ranking
                rows={answer[ranked].map((spot) => ({
                  to: selectionOf(spot),
                  sources: spot.sources,
                  ms: spot.ms,
                  note: count(spot.builds.length, 'build'),
                }))}
                empty="No change has made another source compile yet. This fills in as you edit and build."
              />
            )}
          </Answered>
        </section>
        <section className="panel" aria-label="Predicted">
          <header>
            <h2>Would cost most</h2>
            <span className="quiet">
              {ranked === 'names' ? 'if its signature changed' : 'if all its signatures changed'}
            </span>
          </header>
          <Answered asked={predicted} waiting="Applying the rules…">
            {(answer) => (
              <Ranking
                rows={answer[ranked].map((spot) => ({
                  to: selectionOf(spot),
                  sources: spot.sources,
                  ms: spot.ms,
                  note: percentOf(spot.sources, answer.sourceCount),
                }))}
                empty="No source uses a name of another."
              />
            )}
          </Answered>
        </section>
      </div>
      <Cycles />
    </div>
  );
}

function selectionOf({ path, className, name }: { path: string; className?: string; name?: string }): Selection {
  return className === undefined || name === undefined
    ? { kind: 'source', path }
    : { kind: 'name', path, className, name };
}

function percentOf(part: number, whole: number): string {
  return part * 100 < whole ? '<1%' : `${Math.round((part * 100) / whole)}%`;
}

function Ranking({
  rows,
  empty,
}: {
  rows: { to: Selection; sources: number; ms?: number; note: string }[];
  empty: string;
}) {
  const { selection } = useExplorer();
  const isTimed = rows.every(({ ms }) => ms !== undefined);
  const most = Math.max(1, ...rows.map(({ sources, ms = 0 }) => (isTimed ? ms : sources)));
  if (rows.length === 0) return <p className="quiet none">{empty}</p>;
  return (
    <ol className="ranking">
      {rows.map(({ to, sources, ms = 0, note }) => (
        <li
          key={keyOf(to)}
          data-selected={
            selection?.kind === 'name' && to.kind === 'name'
              ? keyOf(selection) === keyOf(to)
              : selection?.path === to.path
          }
        >
          <Ref to={to} />
          <Bar share={(isTimed ? ms : sources) / most} />
          <b>{isTimed && duration(ms)}</b>
          <span className="quiet">{count(sources, 'source')}</span>
          <span className="quiet">{note}</span>
        </li>
      ))}
    </ol>
  );
}
