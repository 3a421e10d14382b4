import type { KeyboardEvent } from 'react';
import type { BuildSummary } from '../../extension/model/report';
import { count, duration, figure, plain } from '../../extension/model/wording';
import { Sentence } from '../shared/sentence';
import { IconButton } from '../shared/toolkit';
import { VirtualList } from '../shared/virtual-list';
import { useExplorer } from './context';
import { OutcomeIcon } from './parts/marks';
import { TRIGGERS, whenOf } from './parts/times';
import { useAnswer } from './use-answer';

interface Props {
  builds: BuildSummary[];
  current: number;
  captioned: boolean;
  onPicked: () => void;
}

export function History({ builds, current, captioned, onPicked }: Props) {
  const { host, update } = useExplorer();
  const at = builds.findIndex(({ id }) => id === current);
  // Choosing the latest build goes back to following new ones.
  const pick = (index: number) => builds[index] && update({ build: index === 0 ? undefined : builds[index].id });
  const onKeyDown = (event: KeyboardEvent) => {
    const index = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: builds.length - 1 }[event.key];
    if (index !== undefined) pick(index);
    else if (event.key === 'Enter' || event.key === 'Escape') onPicked();
    else return;
    event.preventDefault();
  };
  return (
    <nav className="history" aria-label="History">
      <div className="history-title">
        <span className="eyebrow">History</span>
        {host.build && <IconButton icon="play" label="Build" onClick={host.build} />}
      </div>
      <VirtualList
        items={builds}
        rowHeight={80}
        reveal={at}
        role="listbox"
        aria-label="Builds"
        tabIndex={0}
        aria-activedescendant={`build-${current}`}
        onKeyDown={onKeyDown}
      >
        {(build, index) => (
          <Entry
            build={build}
            selected={index === at}
            captioned={captioned}
            onClick={() => {
              pick(index);
              onPicked();
            }}
          />
        )}
      </VirtualList>
    </nav>
  );
}

function Entry(props: { build: BuildSummary; selected: boolean; captioned: boolean; onClick: () => void }) {
  const { build, selected, captioned, onClick } = props;
  const { answer, pending } = useAnswer(captioned ? { type: 'caption', build: build.id } : undefined);
  const caption = answer === undefined || pending ? `Build ${build.id}` : answer;
  return (
    <div
      id={`build-${build.id}`}
      className="history-entry"
      role="option"
      aria-selected={selected}
      title={plain(caption)}
      onClick={onClick}
    >
      <OutcomeIcon outcome={build.outcome} />
      <span className="caption">
        <Sentence text={caption} />
      </span>
      <span className="clipped quiet">
        {workOf(build)}
        {build.ms > 0 && ` · ${duration(build.ms)}`}
      </span>
      <span className="clipped quiet">
        #{build.id} · {whenOf(build.startedAt)} · {TRIGGERS[build.trigger]}
      </span>
    </div>
  );
}

function workOf({ outcome, compiled, restored, sourceCount, errors, waves }: BuildSummary): string {
  if (outcome === 'failed') return `${count(errors, 'error')} after ${count(compiled, 'source')}`;
  if (outcome === 'cancelled') return `Cancelled after ${count(waves, 'wave')}`;
  if (compiled === 0 && restored > 0) return `${figure(restored)} of ${figure(sourceCount)} restored`;
  if (restored > 0) return `${figure(compiled)} compiled, ${figure(restored)} restored`;
  return `${figure(compiled)} of ${figure(sourceCount)} compiled`;
}
