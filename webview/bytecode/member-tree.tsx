import { useState } from 'react';
import type { ClassView, MemberView } from '../../extension/model/bytecode';
import { figure } from '../../extension/model/wording';
import { TextField } from '../shared/toolkit';
import { type ClassRoute, useNavigation } from './navigation';
import { type Row, RowTree } from './row-tree';
import { iconOfMember, keyOf, shortDescriptor, shortName } from './spelling';

/** The pages and members of the class on show. It keeps its room while the class is being read. */
export function MemberTree({ view, route }: { view?: ClassView; route: ClassRoute }) {
  const { go } = useNavigation();
  const [filter, setFilter] = useState('');
  if (!view) return <section />;

  const { place } = route;
  const page = (label: string, icon: string, section?: ClassRoute['section'], detail?: string): Row => ({
    key: section ?? 'class',
    label,
    icon,
    detail,
    level: 1,
    activate: () => go({ kind: 'class', place, section }),
  });
  const member = ({ name, descriptor, flags }: MemberView): Row => ({
    key: keyOf({ name, descriptor }),
    label: name,
    detail: shortDescriptor(descriptor),
    icon: iconOfMember({ name, descriptor }),
    level: 2,
    faint: flags.includes('ACC_SYNTHETIC'),
    activate: () => go({ kind: 'class', place, member: { name, descriptor } }),
  });
  const members = [...view.fields, ...view.methods]
    .filter(({ name }) => name.toLowerCase().includes(filter.trim().toLowerCase()))
    .map(member);
  const pages = [
    page('Name hashes', 'symbol-numeric', 'names'),
    page('Constant pool', 'symbol-constant', 'pool', ` ${figure(view.constants.length)}`),
  ];
  return (
    <section>
      <TextField
        label="Filter members"
        icon="filter"
        value={filter}
        onChange={setFilter}
        onKeyDown={(event) => event.key === 'Enter' && members[0]?.activate()}
      />
      <RowTree
        label="Outline"
        rows={filter === '' ? [...pages, page(shortName(view.name), 'symbol-class'), ...members] : members}
        selected={route.member ? keyOf(route.member) : (route.section ?? 'class')}
      />
    </section>
  );
}
