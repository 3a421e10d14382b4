import type { NamesAnswer } from '../../extension/inspect/questions';
import type { EntryLocation } from '../../extension/model/bytecode';
import { count, partOf } from '../../extension/model/wording';
import { Answered, Notice } from './answered';
import { Heading, SourceLink } from './parts';

export function Names({ place }: { place: EntryLocation }) {
  return (
    <div className="page">
      <Heading icon="symbol-numeric" title="Name hashes">
        <p className="quiet">When a hash changes, the sources that use its name are compiled again.</p>
      </Heading>
      <Answered question={{ type: 'names', place }}>{(answer) => <NameTable {...answer} />}</Answered>
    </div>
  );
}

function NameTable({ names, root }: NamesAnswer) {
  if (names.length === 0) return <Notice>No source can name this class, so it has no name hashes.</Notice>;
  return (
    <>
      {root === undefined && <Notice>Build a project to see which of its sources use each name.</Notice>}
      <table className="names">
        <thead>
          <tr>
            <th>Name</th>
            <th>Hash</th>
            {root !== undefined && <th>Used by</th>}
          </tr>
        </thead>
        <tbody>
          {names.map((each) => (
            <tr key={`${each.name} ${each.scope} ${String(each.static)}`}>
              <td>
                {partOf(each.name) === undefined ? <b>{each.name}</b> : <i>{partOf(each.name)}</i>}
                {each.static && <span className="tag">static</span>}
                {each.scope !== 'regular' && <span className="tag">{each.scope}</span>}
                {each.signatures.slice(0, SHOWN).map((signature, i) => (
                  <code key={i} className="quiet">
                    {signature}
                  </code>
                ))}
                {each.signatures.length > SHOWN && <p className="quiet">and {each.signatures.length - SHOWN} more</p>}
              </td>
              <td>
                <code title={each.hash}>{each.hash.slice(0, 8)}</code>
              </td>
              {root !== undefined && (
                <td>
                  <Users users={each.users} />
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

const SHOWN = 5;

function Users({ users }: { users: NamesAnswer['names'][number]['users'] }) {
  if (users.length === 0) return <span className="quiet">no other source</span>;
  const links = users.map((user) => <SourceLink key={user.path} {...user} />);
  if (users.length <= SHOWN) return links;
  return (
    <details>
      <summary>{count(users.length, 'source')}</summary>
      {links}
    </details>
  );
}
