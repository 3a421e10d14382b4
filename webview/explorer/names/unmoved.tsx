import { useState } from 'react';
import { Icon } from '../../shared/icon';
import { useExplorer } from '../context';
import { Ref } from '../parts/links';
import { Answered, larger, More } from '../parts/states';
import { useAnswer } from '../use-answer';
import { Hash } from './changed-class';
import { shortened } from './diff';

/** A source whose edit stayed within bodies, comments and private members. */
export function Unmoved({ path, expanded }: { path: string; expanded: boolean }) {
  const [open, setOpen] = useState(expanded);
  return (
    <section className="panel" aria-label={path} data-selected={useExplorer().selection?.path === path}>
      <header>
        <Icon name="file-code" />
        <h2>
          <Ref to={{ kind: 'source', path }} />
        </h2>
        <span className="grow">was edited, and no hash moved: its signatures are as they were.</span>
        <button className="disclosure" aria-expanded={open} onClick={() => setOpen(!open)}>
          <Icon name={open ? 'chevron-down' : 'chevron-right'} /> Its names now
        </button>
      </header>
      {open && <Hashes path={path} />}
    </section>
  );
}

function Hashes({ path }: { path: string }) {
  const [limit, setLimit] = useState(25);
  return (
    <Answered asked={useAnswer({ type: 'hashes', path, limit })} waiting="Reading its names…">
      {({ names, total }) => (
        <div className="name">
          <table className="hash-table">
            <thead>
              <tr>
                <th>Name</th>
                <th>Hash</th>
                <th>Signatures</th>
              </tr>
            </thead>
            <tbody>
              {names.map(({ className, name, hash, signatures }, index) => (
                <tr key={index}>
                  <td>
                    <Ref to={{ kind: 'name', path, className, name }} />
                  </td>
                  <td className="quiet">
                    <Hash hash={hash} />
                  </td>
                  <td>
                    <pre>{signatures.map(shortened).join('\n')}</pre>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
          <More left={total - names.length} onClick={() => setLimit(larger(limit))} />
        </div>
      )}
    </Answered>
  );
}
