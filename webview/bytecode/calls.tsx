import { useState } from 'react';
import type { Call, MemberId, EntryLocation } from '../../extension/model/bytecode';
import { Icon } from '../shared/icon';
import { Answered } from './answered';
import { useNavigation } from './navigation';
import { keyOf, shortDescriptor, shortName } from './spelling';

interface Method {
  place: EntryLocation;
  member: MemberId;
}

/** The methods that a method calls. Each unfolds to those that it calls in turn. */
export function Calls(method: Method) {
  return (
    <div className="scroller padded calls">
      <CallList {...method} />
    </div>
  );
}

function CallList({ place, member }: Method) {
  return (
    <Answered question={{ type: 'calls', place, member }}>
      {(calls) => (
        <ul>
          {calls.length === 0 && <li className="quiet no-calls">No calls.</li>}
          {calls.map((call) => (
            <CallRow key={`${call.kind} ${call.owner} ${keyOf(call)}`} call={call} from={place.container} />
          ))}
        </ul>
      )}
    </Answered>
  );
}

function CallRow({ call, from }: { call: Call; from: string }) {
  const { home, follow } = useNavigation();
  const [open, setOpen] = useState(false);
  const { owner, name, descriptor, kind, offsets } = call;
  const member = { name, descriptor };
  const link = { kind: 'class', name: owner.startsWith('[') ? 'java/lang/Object' : owner, member } as const;
  return (
    <li>
      <div className="call">
        <button aria-label={`Calls of ${name}`} aria-expanded={open} onClick={() => setOpen(!open)}>
          <Icon name={open ? 'chevron-down' : 'chevron-right'} />
        </button>
        <code className="clipped">
          <button className="link" title={`${owner}.${keyOf(call)}`} onClick={() => follow(link, from)}>
            {shortName(owner)}.{name}
          </button>
          {shortDescriptor(descriptor)}
        </code>
        <span className="tag">{kind === 'handle' ? 'as a function' : kind}</span>
        {offsets.length > 1 && <span className="quiet">{offsets.length} times</span>}
      </div>
      {open && (
        <Answered question={{ type: 'link', from: [from, home], link }}>
          {(target) => <CallList place={target.place} member={target.member ?? member} />}
        </Answered>
      )}
    </li>
  );
}
