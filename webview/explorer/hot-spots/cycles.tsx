import { useState } from 'react';
import type { Answers } from '../../../extension/insight/answers';
import type { Break, Cycle } from '../../../extension/insight/cycles';
import { code, count, figure, fileNameOf, listOf, shortNameOf } from '../../../extension/model/wording';
import { Icon } from '../../shared/icon';
import { Sentence } from '../../shared/sentence';
import { Dropdown } from '../../shared/toolkit';
import { Ref } from '../parts/links';
import { Answered } from '../parts/states';
import { useAnswer } from '../use-answer';

const LEVELS = [
  { value: 'sources', label: 'Among sources' },
  { value: 'packages', label: 'Among packages' },
] as const;

export function Cycles() {
  const [level, setLevel] = useState<Cycle['level']>('sources');
  return (
    <section className="panel" aria-label="Cycles">
      <header>
        <h2>Cycles</h2>
        <span className="quiet grow">
          A change can travel all the way round one, and its members can’t be split into modules.
        </span>
        <Dropdown label="Level of the cycles" choices={LEVELS} value={level} onChange={setLevel} />
      </header>
      <Answered asked={useAnswer({ type: 'cycles', level })} waiting="Looking for cycles…">
        {(cycles) =>
          cycles.length === 0 ? (
            <p className="quiet none">There are no cycles among {level}.</p>
          ) : (
            cycles.map((cycle) => <CycleEntry key={cycle.module + cycle.members.join()} cycle={cycle} />)
          )
        }
      </Answered>
    </section>
  );
}

function CycleEntry({
  cycle: { level, module, members, size, breakCount, breaks },
}: {
  cycle: Answers['cycles'][number];
}) {
  const nameOf = (member: string) => (level === 'sources' ? fileNameOf(member) : member || '(default package)');
  const named = members.slice(0, size > 5 ? 4 : 5).map((member) => code(nameOf(member)));
  const cure =
    breakCount === 1
      ? 'Removing this edge would break it:'
      : `Removing ${count(breakCount, 'edge')} would break it${breakCount > breaks.length ? '. These do most' : ''}:`;
  return (
    <div className="cycle">
      <h3>
        <Icon name="sync" /> {figure(size)} {level} <span className="chip">{module}</span>
      </h3>
      <p className="quiet">
        <Sentence text={`${listOf(size > 5 ? [...named, `${figure(size - 4)} more`] : named, 5)}. ${cure}`} />
      </p>
      <ul>
        {breaks.map((edge) => (
          <li key={`${edge.from} ${edge.to}`}>
            {level === 'sources' ? <SourceEdge edge={edge} /> : <PackageEdge edge={edge} />}
            {edge.frees > 0 && (
              <span className="chip" title="How many leave every cycle if this edge alone goes">
                frees {figure(edge.frees)}
              </span>
            )}
          </li>
        ))}
      </ul>
    </div>
  );
}

function SourceEdge({ edge: { from, to, uses, useCount } }: { edge: Break }) {
  const use = uses.find(({ inherits }) => inherits) ?? uses[0];
  return (
    <>
      <Ref to={{ kind: 'source', path: from }} line={use?.line} />
      <span className="quiet">{use?.inherits ? 'extends' : 'uses'}</span>
      {use && <Ref to={{ kind: 'class', path: to, className: use.className }} />}
      {useCount > 1 && (
        <span className="quiet">and {count(useCount - 1, 'more class', 'more classes')} of its source</span>
      )}
    </>
  );
}

function PackageEdge({ edge: { from, to, uses, useCount } }: { edge: Break }) {
  return (
    <>
      <code>{from || '(default package)'}</code>
      <Icon name="arrow-right" label="uses" />
      <code>{to || '(default package)'}</code>
      <span className="quiet">{count(useCount, 'reference')}:</span>
      {uses.slice(0, 2).map(({ path, line, className }) => (
        <Ref
          key={path + className}
          to={{ kind: 'source', path }}
          line={line}
          label={`${fileNameOf(path)} → ${shortNameOf(className)}`}
        />
      ))}
    </>
  );
}
