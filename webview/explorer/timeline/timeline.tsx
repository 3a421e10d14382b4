import './timeline.css';
import { scaleLinear } from 'd3';
import type { Timeline as TimelineView } from '../../../extension/insight/views/timeline';
import type { Phase } from '../../../extension/model/report';
import { count, duration } from '../../../extension/model/wording';
import { Bar } from '../parts/marks';
import { Answered, Empty } from '../parts/states';
import { useAnswer } from '../use-answer';

const PHASES: Record<Phase['name'], string> = {
  resolve: 'finding the compiler and the libraries',
  detect: 'finding what changed',
  restore: 'taking results from the cache',
  scalac: 'the Scala compiler',
  javac: 'the Java compiler',
  analyse: 'reading what the compiler made',
  compare: 'comparing names, planning the next wave',
  commit: 'saving the output and the analysis',
};

const ownerOf = (name: Phase['name']) => (name === 'scalac' || name === 'javac' ? 'by-compiler' : 'by-spelter');

export function Timeline({ build }: { build: number }) {
  return (
    <Answered asked={useAnswer({ type: 'timeline', build })} waiting="Reading the times…">
      {(timeline) => {
        const { ms, compilerMs, totals } = timeline;
        if (timeline.modules.length === 0) {
          return (
            <Empty icon="watch" title="No times on record">
              <p>Spelter records them for the builds that it runs itself.</p>
            </Empty>
          );
        }
        return (
          <div className="page timeline" role="group" aria-label="Timeline" tabIndex={0}>
            <h2 className="lead">
              {compilerMs === 0
                ? `No compiler ran. Spelter took ${duration(ms)}.`
                : `The compilers took ${duration(compilerMs)} of ${duration(ms)} (${Math.round((compilerMs * 100) / ms)}%), and Spelter the other ${duration(ms - compilerMs)}.`}
            </h2>
            <Chart timeline={timeline} />
            <table className="phases">
              <caption className="eyebrow">By phase</caption>
              <tbody>
                {totals.map(({ name, ms: spent }) => (
                  <tr key={name} className={ownerOf(name)}>
                    <th scope="row">{name}</th>
                    <td className="quiet">{PHASES[name]}</td>
                    <td className="time">{duration(spent)}</td>
                    <td>
                      <Bar share={spent / ms} />
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        );
      }}
    </Answered>
  );
}

function Chart({ timeline: { ms, modules } }: { timeline: TimelineView }) {
  const x = scaleLinear([0, Math.max(ms, 1)], [0, 100]);
  const ticks = x.ticks(5).filter((tick) => Number.isInteger(tick) && x(tick) < 96);
  return (
    <div className="gantt">
      <div className="axis" aria-hidden>
        <ul className="legend">
          <li>
            <span className="swatch by-compiler" /> compiler
          </li>
          <li>
            <span className="swatch by-spelter" /> Spelter
          </li>
        </ul>
        <div>
          {ticks.map((tick) => (
            <span key={tick} style={{ left: `${x(tick)}%` }}>
              {tick === 0 ? 0 : duration(tick)}
            </span>
          ))}
        </div>
      </div>
      {modules.map(({ name, ms: spent, rows }) => (
        <div key={name} role="group" aria-label={name}>
          <h3>
            <span className="clipped">{name}</span>
            <span className="time">{duration(spent)}</span>
          </h3>
          {rows.map(({ label, sources, ms: rowMs, phases }) => (
            <div key={label} className="gantt-row">
              <span className="clipped">
                {label} <span className="quiet">{sources !== undefined && `· ${count(sources, 'source')}`}</span>
              </span>
              <span className="time quiet">{duration(rowMs)}</span>
              <div className="track">
                {phases.map((phase, index) => {
                  const text = `${phase.name} ${duration(phase.ms)}`;
                  return (
                    <span
                      key={index}
                      className={`phase ${ownerOf(phase.name)}`}
                      role="img"
                      aria-label={text}
                      title={`${text}: ${PHASES[phase.name]}`}
                      style={{ left: `${x(phase.startMs)}%`, width: `${x(phase.ms)}%` }}
                    >
                      <span>{phase.name}</span>
                    </span>
                  );
                })}
              </div>
            </div>
          ))}
        </div>
      ))}
    </div>
  );
}
