import { scaleLinear, type ScaleLinear } from 'd3';
import type { Timeline, TimelineRow } from '../../../extension/insight/views/timeline';
import { capitalised, code, count, duration, listOf, plain } from '../../../extension/model/wording';
import { Sentence } from '../../shared/sentence';

const OWNERS = { compiler: 'compiler', outside: 'waiting', spelter: 'Spelter' };

type Scale = ScaleLinear<number, number>;

export function Chart({ timeline: { ms, waits, modules, criticalPath } }: { timeline: Timeline }) {
  const x = scaleLinear([0, Math.max(ms, 1)], [0, 100]);
  const ticks = x.ticks(5).filter((tick) => Number.isInteger(tick) && x(tick) < 92);
  return (
    <div className="gantt">
      <div className="axis" aria-hidden>
        <ul className="legend">
          {Object.entries(OWNERS).map(([owner, label]) => (
            <li key={owner}>
              <span className={`swatch by-${owner}`} /> {label}
            </li>
          ))}
        </ul>
        <div>
          {ticks.map((tick) => (
            <span key={tick} style={{ left: `${x(tick)}%` }}>
              {tick === 0 ? 0 : duration(tick)}
            </span>
          ))}
        </div>
      </div>
      {waits.length > 0 && (
        <div role="group" aria-label="Outside the modules" className="waits">
          {waits.map((row) => (
            <Row key={row.label} row={row} x={x} />
          ))}
        </div>
      )}
      {modules.map(({ name, ms: spent, rows }) => (
        <div key={name} role="group" aria-label={name}>
          <h2 className="gantt-row">
            <span className="clipped" title={name}>
              {name}
            </span>
            <span className="time">{duration(spent)}</span>
            {rows.length === 1 && rows[0] ? (
              <Track row={rows[0]} x={x} />
            ) : (
              criticalPath?.modules.includes(name) && <span className="chip">critical path</span>
            )}
          </h2>
          {rows.length > 1 && rows.map((row) => <Row key={row.label} row={row} x={x} />)}
        </div>
      ))}
      {criticalPath && (
        <p className="critical-path">
          <Sentence
            text={`The critical path is ${listOf(criticalPath.modules.map(code), 6, 'and then')}. More cores would not shorten its ${duration(criticalPath.ms)}.`}
          />
        </p>
      )}
    </div>
  );
}

function Row({ row, x }: { row: TimelineRow; x: Scale }) {
  const { label, sources, ms } = row;
  return (
    <div className="gantt-row">
      <span className="clipped" title={capitalised(plain(label))}>
        <Sentence text={capitalised(label)} />{' '}
        <span className="quiet">{sources !== undefined && `· ${count(sources, 'source')}`}</span>
      </span>
      <span className="time quiet">{duration(ms)}</span>
      <Track row={row} x={x} />
    </div>
  );
}

function Track({ row: { bars, cause }, x }: { row: TimelineRow; x: Scale }) {
  return (
    <span className="track">
      {bars.map(({ name, label, owner, startMs, ms }, index) => {
        const because = cause === undefined ? '' : `, as ${cause}`;
        return (
          <span
            key={index}
            className={`phase by-${owner}`}
            role="img"
            aria-label={plain(`${name} ${duration(ms)}${because}`)}
            title={plain(`${capitalised(label)}: ${duration(ms)}${because}`)}
            style={{ left: `${x(startMs)}%`, width: `${x(ms)}%` }}
          >
            <span className="clipped">{plain(cause ?? (owner === 'compiler' ? name : ''))}</span>
          </span>
        );
      })}
    </span>
  );
}
