import './timeline.css';
import { useState } from 'react';
import type { Owner } from '../../../extension/insight/times/costs';
import type { Timeline as TimelineView } from '../../../extension/insight/views/timeline';
import { capitalised, duration, listOf } from '../../../extension/model/wording';
import { Sentence } from '../../shared/sentence';
import { Button, Dropdown } from '../../shared/toolkit';
import { useExplorer } from '../context';
import { Bar } from '../parts/marks';
import { Answered, Empty, larger } from '../parts/states';
import { useAnswer } from '../use-answer';
import { Chart } from './chart';
import { Comparison } from './comparison';
import { SlowSources } from './slow-sources';

const SOURCES = 8;

export function Timeline({ build }: { build: number }) {
  const { host, against, update } = useExplorer();
  const [limit, setLimit] = useState(SOURCES);
  const asked = useAnswer({ type: 'timeline', build, limit });
  const others = (useAnswer({ type: 'history' }).answer ?? []).filter(({ id }) => id !== build);
  const other = others.find(({ id }) => id === against)?.id;
  const choices = [
    { value: 'none', label: 'Compare with…' },
    ...others.map(({ id, ms }) => ({ value: String(id), label: `Against build ${id} (${duration(ms)})` })),
  ];
  return (
    <Answered asked={asked} waiting="Reading the times…">
      {(timeline) =>
        timeline.modules.length === 0 ? (
          <Empty icon="watch" title="No times on record">
            <p>Spelter records them for the builds that it runs itself.</p>
          </Empty>
        ) : (
          <>
            <div className="toolbar timeline-tools">
              <span className="quiet grow">{sharesOf(timeline)}</span>
              {others.length > 0 && (
                <Dropdown
                  label="The build to compare with"
                  choices={choices}
                  value={other === undefined ? 'none' : String(other)}
                  onChange={(value) => update({ against: value === 'none' ? undefined : Number(value) })}
                />
              )}
              <Button icon="export" onClick={() => host.exportTrace(build)}>
                Export trace
              </Button>
            </div>
            <div className="page timeline" role="group" aria-label="Timeline" tabIndex={0}>
              {other === undefined ? (
                <>
                  <Chart timeline={timeline} />
                  <div className="time-lists">
                    <Costs timeline={timeline} />
                    <SlowSources timeline={timeline} onMore={() => setLimit(larger(limit))} />
                  </div>
                </>
              ) : (
                <Comparison build={build} other={other} />
              )}
            </div>
          </>
        )
      }
    </Answered>
  );
}

function sharesOf({ costs }: TimelineView): string {
  const totalOf = (owner: Owner) => costs.reduce((sum, cost) => sum + (cost.owner === owner ? cost.ms : 0), 0);
  const shares = Object.entries({
    'the compilers': totalOf('compiler'),
    waiting: totalOf('outside'),
    Spelter: totalOf('spelter'),
  })
    .filter(([, ms]) => ms > 0)
    .map(([who, ms], index) => `${who} ${index === 0 ? 'took ' : ''}${duration(ms)}`);
  return shares.length === 0 ? '' : `${capitalised(listOf(shares))}.`;
}

function Costs({ timeline: { ms, costs } }: { timeline: TimelineView }) {
  return (
    <table className="times">
      <caption className="eyebrow">Where the time went</caption>
      <tbody>
        {costs
          .filter((cost) => cost.ms * 200 >= ms)
          .map(({ label, cause, owner, ms: spent }) => (
            <tr key={label} className={`by-${owner}`}>
              <th scope="row">
                <Sentence text={capitalised(label)} />
                {cause !== undefined && (
                  <span className="quiet">
                    , as <Sentence text={cause} />
                  </span>
                )}
              </th>
              <td className="time">{duration(spent)}</td>
              <td>
                <Bar share={spent / (costs[0]?.ms ?? ms)} />
              </td>
            </tr>
          ))}
      </tbody>
    </table>
  );
}
