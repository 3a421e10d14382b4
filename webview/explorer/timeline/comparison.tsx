import { useState, type ReactNode } from 'react';
import { capitalised, duration } from '../../../extension/model/wording';
import { Sentence } from '../../shared/sentence';
import { Ref } from '../parts/links';
import { Bar } from '../parts/marks';
import { Answered, larger, More } from '../parts/states';
import { useAnswer } from '../use-answer';

interface Difference {
  key: string;
  label: ReactNode;
  ms?: number;
  otherMs?: number;
}

export function Comparison({ build, other }: { build: number; other: number }) {
  const [limit, setLimit] = useState(8);
  return (
    <Answered asked={useAnswer({ type: 'comparison', build, other, limit })} waiting="Comparing the builds…">
      {({ summary, ms, otherMs, costs, sources, sourceCount, ...ids }) => (
        <section className="comparison" aria-label="Comparison">
          <h2 className="lead">
            <Sentence text={summary} />
          </h2>
          <Differences
            title="Where the time went"
            {...ids}
            rows={costs
              .filter((cost) => Math.abs(cost.ms - cost.otherMs) * 200 >= Math.max(ms, otherMs))
              .map((cost) => ({ ...cost, key: cost.label, label: <Sentence text={capitalised(cost.label)} /> }))}
          />
          <Differences
            title="The sources that differ most"
            {...ids}
            rows={sources.map(({ path, ...times }) => ({
              ...times,
              key: path,
              label: <Ref to={{ kind: 'source', path }} />,
            }))}
          />
          <More left={sourceCount - sources.length} onClick={() => setLimit(larger(limit))} />
        </section>
      )}
    </Answered>
  );
}

function Differences({
  title,
  build,
  other,
  rows,
}: {
  title: string;
  build: number;
  other: number;
  rows: Difference[];
}) {
  const growthOf = ({ ms = 0, otherMs = 0 }: Difference) => ms - otherMs;
  const most = Math.max(1, ...rows.map((row) => Math.abs(growthOf(row))));
  if (rows.length === 0) return null;
  return (
    <table className="times">
      <thead>
        <tr className="eyebrow">
          <th scope="col">{title}</th>
          <th scope="col" className="time">
            Build {build}
          </th>
          <th scope="col" className="time">
            Build {other}
          </th>
          <th scope="col" className="time">
            Change
          </th>
          <td />
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.key} className={growthOf(row) > 0 ? 'slower' : 'quicker'}>
            <th scope="row">{row.label}</th>
            <td className="time">{row.ms ? duration(row.ms) : '–'}</td>
            <td className="time">{row.otherMs ? duration(row.otherMs) : '–'}</td>
            <td className="time">
              <b>{`${growthOf(row) < 0 ? '−' : '+'}${duration(Math.abs(growthOf(row)))}`}</b>
            </td>
            <td>
              <Bar share={Math.abs(growthOf(row)) / most} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
