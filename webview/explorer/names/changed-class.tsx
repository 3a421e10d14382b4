import { useState } from 'react';
import type { ChangedClass, ChangedName } from '../../../extension/insight/views/names';
import type { NameScope } from '../../../extension/model/api';
import { count, figure, fileNameOf, partOf } from '../../../extension/model/wording';
import { Icon } from '../../shared/icon';
import { Sentence } from '../../shared/sentence';
import { useExplorer } from '../context';
import { CitedLine, Ref } from '../parts/links';
import { MarkIcon } from '../parts/marks';
import { Answered, larger, More } from '../parts/states';
import { isSame } from '../state';
import { useAnswer } from '../use-answer';
import { SignatureDiff } from './signature-diff';

export function ChangedClassCard({
  build,
  changed,
  echoes,
  expanded,
}: {
  build: number;
  changed: ChangedClass;
  echoes: boolean;
  expanded: boolean;
}) {
  const { selection } = useExplorer();
  const { className, origin, kind, wave, compiled, spared, omitted } = changed;
  const names = changed.names.filter(
    ({ echo, users }) =>
      echoes || !echo || (users > 0 && changed.names.every((other) => other.echo || other.users === 0)),
  );
  const where =
    origin.kind === 'library' ? 'library' : `${origin.module}${wave === undefined ? '' : `, wave ${wave + 1}`}`;
  return (
    <section
      className="panel changed-class"
      aria-label={className}
      data-selected={selection?.kind === 'source' ? selection.path === origin.path : selection?.className === className}
    >
      <header>
        <Icon name="symbol-class" />
        <h2>
          <Ref to={{ kind: 'class', path: origin.path, className }} />
        </h2>
        {kind !== 'changed' && <span className="chip">{kind}</span>}
        <span className="quiet clipped grow" title={origin.path}>
          {fileNameOf(origin.path)} · {where}
        </span>
        <span className="figure">
          <MarkIcon mark="use" /> {figure(compiled)} compiled
        </span>
        <span className="figure">
          <MarkIcon mark="spared" /> {figure(spared)} spared
        </span>
      </header>
      {names.map((name, index) => (
        <Name
          key={`${name.name} ${name.scope} ${index}`}
          build={build}
          changed={changed}
          name={name}
          expanded={expanded && index === 0}
        />
      ))}
      {omitted > 0 && <p className="name quiet">{count(omitted, 'more name')} changed. Use the filter to find one.</p>}
    </section>
  );
}

const SCOPES: Record<Exclude<NameScope, 'regular'>, string> = {
  implicit: 'Matters to sources that use the name, or could find it as an implicit',
  pattern: 'Matters to sources that take the class apart in a match or a switch',
  bytecode: 'Matters to Java sources and compiled code, which see the class file',
  macro: 'Matters to macros and annotation processors that inspect the class',
};

function Name({
  build,
  changed,
  name: moved,
  expanded,
}: {
  build: number;
  changed: ChangedClass;
  name: ChangedName;
  expanded: boolean;
}) {
  const { name, scope, before, after, how, users } = moved;
  const [open, setOpen] = useState(expanded);
  const to = { kind: 'name', path: changed.origin.path, className: changed.className, name } as const;
  return (
    <div className="name" data-selected={isSame(useExplorer().selection, to)}>
      <div className="name-line">
        <Icon name={!before ? 'diff-added' : !after ? 'diff-removed' : 'diff-modified'} />
        <h3>
          <Ref to={to} label={partOf(name) ?? name} />
        </h3>
        <span>{how}</span>
        {scope !== 'regular' && (
          <span className="chip" title={SCOPES[scope]}>
            {scope}
          </span>
        )}
        <span className="hashes quiet">
          <span className="unseen">hash </span>
          <Hash hash={before?.hash} /> <Icon name="arrow-right" label="became" /> <Hash hash={after?.hash} />
        </span>
      </div>
      <SignatureDiff before={before?.signatures ?? []} after={after?.signatures ?? []} />
      {users > 0 && (
        <button className="disclosure" aria-expanded={open} onClick={() => setOpen(!open)}>
          <Icon name={open ? 'chevron-down' : 'chevron-right'} /> {count(users, 'source')} compiled for it
        </button>
      )}
      {open && users > 0 && <Users build={build} className={changed.className} name={name} />}
    </div>
  );
}

export function Hash({ hash }: { hash: string | undefined }) {
  return <code title={hash}>{hash?.slice(0, 8) ?? 'none'}</code>;
}

function Users(about: { build: number; className: string; name: string }) {
  const [limit, setLimit] = useState(6);
  return (
    <Answered asked={useAnswer({ type: 'users', ...about, limit })} waiting="Finding its users…">
      {({ users, total }) => (
        <div className="users">
          <ul>
            {users.map(({ path, text, line, citation }) => (
              <li key={path}>
                <Ref to={{ kind: 'source', path }} line={citation?.line ?? line} />
                {citation ? (
                  <CitedLine path={path} citation={citation} />
                ) : (
                  <span className="quiet">
                    <Sentence text={text} />
                  </span>
                )}
              </li>
            ))}
          </ul>
          <More left={total - users.length} onClick={() => setLimit(larger(limit))} />
        </div>
      )}
    </Answered>
  );
}
