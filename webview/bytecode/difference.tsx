import { diffWordsWithSpace } from 'diff';
import { useState } from 'react';
import type { DifferenceAnswer } from '../../extension/inspect/questions';
import type { ClassDifference } from '../../extension/model/bytecode';
import { classNameOf } from '../../extension/model/class-names';
import { describeReason, lineOfReason } from '../../extension/model/reason-text';
import { count, figure } from '../../extension/model/wording';
import { Icon } from '../shared/icon';
import { Sentence } from '../shared/sentence';
import { Button, IconButton, TextField } from '../shared/toolkit';
import { Answered, Notice } from './answered';
import { baseName, useNavigation } from './navigation';
import { Facts, Heading, SourceLink } from './parts';

const PAGE = 200;

export function Difference({ before, after }: { before: string; after: string }) {
  const { go } = useNavigation();
  // Two class files usually differ only in their folders.
  const label = (path: string) => (baseName(before) === baseName(after) ? path : baseName(path));
  return (
    <div className="page">
      <Heading icon="git-compare" title="API difference">
        <div className="versions">
          <code title={before}>{label(before)}</code>
          <Icon name="arrow-right" label="to" />
          <code title={after}>{label(after)}</code>
          <IconButton
            icon="arrow-swap"
            label="Swap"
            onClick={() => go({ kind: 'difference', before: after, after: before })}
          />
        </div>
      </Heading>
      <Answered question={{ type: 'difference', before, after }}>
        {({ classes, upgrade }) => (
          <>
            <Upgrade upgrade={upgrade} />
            <Classes classes={classes} before={before} after={after} />
          </>
        )}
      </Answered>
    </div>
  );
}

function Upgrade({ upgrade }: Pick<DifferenceAnswer, 'upgrade'>) {
  if (!upgrade) return <Notice>Build a project to see which of its sources the upgrade would compile.</Notice>;
  const { sources, sourceCount } = upgrade;
  return (
    <section className="upgrade">
      <h2>
        The upgrade would compile {sources.length === 0 ? 'none' : figure(sources.length)} of{' '}
        {count(sourceCount, 'source')}
      </h2>
      <ul>
        {sources.map(({ path, reason }) => (
          <li key={path}>
            <SourceLink path={path} line={lineOfReason(reason)} /> <Sentence text={describeReason(reason)} />
          </li>
        ))}
      </ul>
    </section>
  );
}

function Classes({ classes, before, after }: { classes: ClassDifference[]; before: string; after: string }) {
  const [filter, setFilter] = useState('');
  const [limit, setLimit] = useState(PAGE);
  if (classes.length === 0) return <Notice icon="check">The two have the same API.</Notice>;
  const tally = (['changed', 'removed', 'added'] as const).map((kind) => {
    const amount = classes.filter((each) => each.kind === kind).length;
    return amount > 0 && `${figure(amount)} ${kind}`;
  });
  const text = filter.trim().toLowerCase();
  const shown = classes.filter(({ name, declarations }) =>
    [classNameOf(name), ...declarations.flatMap((each) => [each.before, each.after])]
      .join()
      .toLowerCase()
      .includes(text),
  );
  return (
    <section>
      <div className="section-bar">
        <h2>{count(classes.length, 'class differs', 'classes differ')}</h2>
        <Facts items={tally} />
        <TextField label="Filter differences" icon="filter" value={filter} onChange={setFilter} />
      </div>
      {shown.slice(0, limit).map((each, i) => (
        <ClassCard key={`${each.name} ${i}`} difference={each} file={each.kind === 'removed' ? before : after} />
      ))}
      {shown.length > limit && <Button onClick={() => setLimit(limit + PAGE)}>Show More</Button>}
    </section>
  );
}

function ClassCard({ difference, file }: { difference: ClassDifference; file: string }) {
  const { follow } = useNavigation();
  const { name, kind, declarations, scalaSignature } = difference;
  return (
    <article className="class-difference">
      <h3>
        {file.endsWith('.class') ? (
          classNameOf(name)
        ) : (
          <button className="link" title={name} onClick={() => follow({ kind: 'class', name }, file)}>
            {classNameOf(name)}
          </button>
        )}
        {kind !== 'changed' && <span className="tag">{kind}</span>}
      </h3>
      {declarations.map((pair, i) => (
        <Pair key={i} {...pair} />
      ))}
      {scalaSignature && <p className="quiet">Its Scala signature differs too, perhaps beyond what is shown.</p>}
    </article>
  );
}

function Pair({ before, after }: { before?: string; after?: string }) {
  const words = before !== undefined && after !== undefined ? diffWordsWithSpace(before, after) : undefined;
  const side = (text: string, own: 'added' | 'removed') => (
    <code className={`change ${own}`}>
      <Icon name={own === 'added' ? 'add' : 'remove'} label={own} />
      <span>
        {words
          ?.filter((word) => word[own] || !(word.added || word.removed))
          .map((word, i) => (word[own] ? <mark key={i}>{word.value}</mark> : word.value)) ?? text}
      </span>
    </code>
  );
  return (
    <>
      {before !== undefined && side(before, 'removed')}
      {after !== undefined && side(after, 'added')}
    </>
  );
}
