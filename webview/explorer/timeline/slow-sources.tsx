import { useState } from 'react';
import type { TimedSource } from '../../../extension/insight/times/source-times';
import type { Timeline } from '../../../extension/insight/views/timeline';
import { describeSpot } from '../../../extension/model/time-text';
import { capitalised, duration, fileNameOf, shortNameOf } from '../../../extension/model/wording';
import { Icon } from '../../shared/icon';
import { Sentence } from '../../shared/sentence';
import { Ref } from '../parts/links';
import { Bar } from '../parts/marks';
import { More } from '../parts/states';

export function SlowSources({
  timeline: { sources, sourceCount, processors },
  onMore,
}: {
  timeline: Timeline;
  onMore: () => void;
}) {
  const most = Math.max(1, sources[0]?.ms ?? 0, processors[0]?.ms ?? 0);
  if (sources.length === 0) return null;
  return (
    <div>
      {processors.length > 0 && (
        <table className="times">
          <caption className="eyebrow">Annotation processors</caption>
          <tbody>
            {processors.map(({ name, ms }) => (
              <tr key={name} className="mark-compile-time">
                <th scope="row" title={name}>
                  <code>{shortNameOf(name)}</code>
                </th>
                <Time ms={ms} most={most} />
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <table className="times slow-sources">
        <caption className="eyebrow">The slowest sources</caption>
        <tbody>
          {sources.map((source, index) => (
            <Source key={source.path} source={source} most={most} expanded={index === 0} />
          ))}
        </tbody>
      </table>
      <More left={sourceCount - sources.length} onClick={onMore} />
    </div>
  );
}

function Source({
  source: { path, ms, compilations, spots },
  most,
  expanded,
}: {
  source: TimedSource;
  most: number;
  expanded: boolean;
}) {
  const [open, setOpen] = useState(expanded);
  const to = { kind: 'source', path } as const;
  return (
    <>
      <tr className="by-compiler">
        <th scope="row">
          <span className="source-name">
            {spots.length > 0 ? (
              <button
                className="disclosure"
                aria-expanded={open}
                aria-label={`What took the time in ${fileNameOf(path)}`}
                onClick={() => setOpen(!open)}
              >
                <Icon name={open ? 'chevron-down' : 'chevron-right'} />
              </button>
            ) : (
              <span />
            )}
            <Ref to={to} />
            {compilations > 1 && <span className="chip">{compilations} times</span>}
          </span>
        </th>
        <Time ms={ms} most={most} />
      </tr>
      {open &&
        spots.map((spot, index) => (
          <tr key={index} className="spot mark-compile-time">
            <th scope="row">
              <Sentence text={capitalised(describeSpot(spot))} />{' '}
              {spot.line > 0 && <Ref to={to} line={spot.line} label={`at line ${spot.line}`} />}
            </th>
            <Time ms={spot.ms} most={most} />
          </tr>
        ))}
    </>
  );
}

function Time({ ms, most }: { ms: number; most: number }) {
  return (
    <>
      <td className="time">{duration(ms)}</td>
      <td>
        <Bar share={ms / most} />
      </td>
    </>
  );
}
