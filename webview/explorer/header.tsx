import type { ErrorCause } from '../../extension/insight/error-causes';
import type { Overview } from '../../extension/insight/views/overview';
import { count, duration, figure, fileNameOf } from '../../extension/model/wording';
import { Icon } from '../shared/icon';
import { Sentence } from '../shared/sentence';
import { IconButton } from '../shared/toolkit';
import { useExplorer } from './context';
import { Ref } from './parts/links';
import { OutcomeIcon } from './parts/marks';
import { Search } from './parts/search';
import { TRIGGERS, whenOf } from './parts/times';

export function Header({
  overview,
  isLatest,
  onHistory,
}: {
  overview: Overview;
  isLatest: boolean;
  onHistory: () => void;
}) {
  const { update, host } = useExplorer();
  const mentions = new Map(overview.mentions);
  const link = (text: string) => {
    const selection = mentions.get(text);
    return (
      selection && (
        <button className="mention" onClick={() => update({ selection })} onDoubleClick={() => host.open?.(selection)}>
          {text}
        </button>
      )
    );
  };
  return (
    <header className="header">
      <div className="facts">
        <span className="history-toggle">
          <IconButton icon="history" label="Show or hide the history" onClick={onHistory} />
        </span>
        <OutcomeIcon outcome={overview.outcome} />
        <span className="clipped">
          <b>Build {overview.id}</b>
          <span className="quiet">
            {' '}
            · {whenOf(overview.startedAt)} · {TRIGGERS[overview.trigger]}{' '}
            {overview.inferred === undefined && ` · ${duration(overview.ms)}`}
            {overview.strategy !== 'precise' && ` · ${overview.strategy}`}
          </span>
        </span>
        {!isLatest && (
          <button className="link" onClick={() => update({ build: undefined })}>
            Go to latest
          </button>
        )}
        <Search
          label="Find a source or a name"
          onPick={(target) => 'path' in target && update({ selection: target, view: 'why' })}
        />
      </div>
      <h1 aria-live="polite" data-outcome={overview.outcome}>
        {overview.lead !== undefined && (
          <span className="cost">
            <Sentence text={overview.lead} link={link} />{' '}
          </span>
        )}
        <span className="cause">
          <Sentence text={overview.headline} link={link} />
        </span>
      </h1>
      {overview.inferred !== undefined && (
        <p className="caution">
          <Icon name="info" />
          <span>
            <Sentence text={overview.inferred} />
          </span>
        </p>
      )}
      {overview.outcome === 'succeeded' ? <Shares overview={overview} /> : <Errors overview={overview} />}
    </header>
  );
}

/** What became of every source of the project, and what the other strategies would have done. */
function Shares({ overview: { tally, edited, estimates, wholesale, strategy } }: { overview: Overview }) {
  const shares = [
    { fate: 'edited', label: 'edited', sources: edited },
    { fate: 'compiled', label: edited > 0 ? 'compiled in turn' : 'compiled', sources: tally.compiled - edited },
    { fate: 'restored', label: 'restored', sources: tally.restored },
    { fate: 'spared', label: 'spared', sources: tally.spared },
    { fate: 'untouched', label: 'unaffected', sources: tally.sources - tally.compiled - tally.restored - tally.spared },
  ].filter(({ sources }) => sources > 0);
  const rivals = wholesale
    ? []
    : estimates.filter(
        (other) => other.strategy !== 'changed-only' && other.sources !== tally.compiled + tally.restored,
      );
  return (
    <div className="shares">
      <div className="share-bar" aria-hidden>
        {shares.map(({ fate, sources }) => (
          <span key={fate} className={`fate-${fate}`} style={{ flexGrow: sources }} />
        ))}
      </div>
      <ul className="legend">
        {shares.map(({ fate, label, sources }) => (
          <li key={fate}>
            <span className={`swatch fate-${fate}`} />
            <b>{figure(sources)}</b> {label}
          </li>
        ))}
        {rivals.length > 0 && (
          <li className="estimates quiet" title="Estimates for the same changes, under the other strategies">
            {estimatesText(rivals)}
          </li>
        )}
      </ul>
      {strategy === 'changed-only' && (
        <p className="caution">
          <Icon name="warning" /> This strategy compiles only edited sources, so the output may differ from a clean
          build’s.
        </p>
      )}
    </div>
  );
}

function estimatesText([first, second]: Overview['estimates']): string {
  if (!first) return '';
  const [name, about] = [STRATEGIES[first.strategy], `would compile about ${figure(first.sources)}`];
  if (!second) return `${name} ${about}`;
  const other = STRATEGIES[second.strategy];
  return second.sources === first.sources
    ? `${name} or ${other} ${about}`
    : `${name} ${about}, ${other} ${figure(second.sources)}`;
}

const STRATEGIES = {
  precise: 'the default rules',
  'name-hashing': 'Zinc’s rules',
  'class-level': 'class-level rules',
  'changed-only': 'edited sources alone',
};

function Errors({ overview: { errors, tally } }: { overview: Overview }) {
  if (errors.length === 0) return null;
  return (
    <ul className="errors" aria-label="Errors" tabIndex={0}>
      {errors.map(({ path, line, message, cause }, index) => (
        <li key={index}>
          <Icon name="error" className="outcome-failed" />
          {path !== '' && (
            <Ref
              to={{ kind: 'source', path }}
              line={line}
              label={line > 0 ? `${fileNameOf(path)}:${line}` : undefined}
            />
          )}
          <pre>{message}</pre>
          {cause && <Cause cause={cause} path={path} />}
        </li>
      ))}
      {tally.errors > errors.length && (
        <li className="quiet">and {count(tally.errors - errors.length, 'more error')}</li>
      )}
    </ul>
  );
}

function Cause({ cause: { text, change, root }, path }: { cause: ErrorCause; path: string }) {
  const { update } = useExplorer();
  return (
    <p className="error-cause">
      <Icon name="arrow-small-right" label="Because" />
      <span>
        <Sentence text={text} />
        {root !== undefined && `, after a change to ${fileNameOf(root)}`}.
      </span>
      <button className="link" onClick={() => update({ view: 'names', selection: change })}>
        Show the change
      </button>
      <button className="link" onClick={() => update({ view: 'why', selection: { kind: 'source', path } })}>
        Follow the chain
      </button>
    </p>
  );
}
