import { useEffect, useMemo, useRef, type KeyboardEvent } from 'react';
import type { Selection } from '../../../extension/insight/questions';
import type { Row } from '../../../extension/insight/views/wave-rows';
import type { Column, WavesView } from '../../../extension/insight/views/waves';
import { count, duration, figure } from '../../../extension/model/wording';
import { useSize } from '../../shared/use-size';
import { useExplorer } from '../context';
import { Arrowhead, MarkIcon, MARKS, OutcomeIcon } from '../parts/marks';
import { moveFocus } from '../parts/move-focus';
import { keyOf } from '../state';
import { Card, type Groups } from './card';
import { layOut } from './layout';

/** The columns up to `step`, and the links between their cards. */
export function Board({ waves, step, ...groups }: { waves: WavesView; step: number } & Groups) {
  const { selection } = useExplorer();
  const scroller = useRef<HTMLDivElement>(null);
  const { width } = useSize(scroller);
  const layout = useMemo(() => layOut(waves, width), [waves, width]);
  const lit = useMemo(() => litBy(selection, waves), [selection, waves]);
  const isStepping = step < waves.columns.length - 1;
  const hasSelected = lit.size > 0;

  useEffect(() => {
    const wanted = isStepping ? `[data-column="${step}"] h2` : hasSelected ? '[aria-pressed="true"]' : undefined;
    if (wanted) scroller.current?.querySelector(wanted)?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [isStepping, step, selection, hasSelected]);

  const card = (row: Row) => {
    const box = layout.boxes.get(row.id);
    return box && <Card key={row.id} row={row} box={box} lit={lit.has(row.id)} {...groups} />;
  };
  const onKeyDown = (event: KeyboardEvent<HTMLElement>) => moveFocus(event, '[data-reached="true"] .card');
  return (
    <div ref={scroller} className="board" onKeyDown={onKeyDown}>
      <div style={{ width: layout.width, height: layout.height }}>
        <svg width={layout.width} height={layout.height} aria-hidden>
          {layout.links
            .map((link) => ({ ...link, isLit: lit.has(link.from) && lit.has(link.to) }))
            .sort((a, b) => Number(a.isLit) - Number(b.isLit))
            .map(({ from, to, family, d, tip, column, isLit }) => (
              <g
                key={[from, to, family].join()}
                className={`wave-link mark-${family}`}
                data-reached={column <= step}
                data-light={hasSelected ? (isLit ? 'on' : 'off') : undefined}
              >
                <path className="link-line" d={d} strokeDasharray={MARKS[family].dashes} />
                <Arrowhead {...tip} hollow={family === 'inheritance'} />
              </g>
            ))}
        </svg>
        {waves.columns.map((column, index) => {
          const { x: left = 0, sparedY = 0 } = layout.columns[index] ?? {};
          const place = { left, width: layout.columnWidth };
          return (
            <div
              key={column.id}
              className="wave"
              role="group"
              aria-label={[column.module, column.title].filter(Boolean).join(', ')}
              data-column={index}
              data-reached={index <= step}
            >
              <Heading column={column} style={place} />
              {column.rows.map(card)}
              {column.sparedCount > 0 && (
                <h3 className="spared-heading" style={{ ...place, top: sparedY }}>
                  <MarkIcon mark="spared" /> {figure(column.sparedCount)} spared
                </h3>
              )}
              {column.spared.map(card)}
            </div>
          );
        })}
      </div>
    </div>
  );
}

function Heading({
  column: { title, module, outcome, wave },
  style,
}: {
  column: Column;
  style: { left: number; width: number };
}) {
  return (
    <h2 style={style}>
      <span>
        {outcome !== 'succeeded' && <OutcomeIcon outcome={outcome} />}
        <b>{title}</b>
        {module !== undefined && <span className="chip clipped">{module}</span>}
      </span>
      <span className="quiet clipped">
        {wave && count(wave.sources, 'source') + (wave.ms > 0 ? ` · ${duration(wave.ms)}` : '')}
      </span>
    </h2>
  );
}

/** The rows that the selection is about, with what caused them and, for a source, what they caused. */
function litBy(selection: Selection | undefined, { columns, links }: WavesView): Set<string> {
  if (!selection) return new Set();
  const isAbout = (row: Row) =>
    row.kind === 'source' &&
    (selection.kind === 'source' ? row.path === selection.path : row.concerns.includes(keyOf(selection)));
  const rows = columns.flatMap((column) => [...column.rows, ...column.spared]).filter(isAbout);
  const causes = new Set(rows.map(({ id }) => id));
  const effects = new Set(selection.kind === 'source' ? causes : []);
  for (const id of causes) for (const { from, to } of links) if (to === id) causes.add(from);
  for (const id of effects) for (const { from, to } of links) if (from === id) effects.add(to);
  return new Set([...causes, ...effects]);
}
