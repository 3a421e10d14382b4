import { useMemo, useState } from 'react';
import { type EntryLocation, searchable } from '../../extension/model/bytecode';
import { groupBy } from '../../extension/model/collections';
import { figure } from '../../extension/model/wording';
import { TextField } from '../shared/toolkit';
import { useNavigation } from './navigation';
import { type Row, RowTree } from './row-tree';

/** With no more entries than this, every package starts open. */
const FEW = 40;

/** The entries of a jar under their packages. */
export function JarTree({ path, entries, current }: { path: string; entries: string[]; current?: EntryLocation }) {
  const { go } = useNavigation();
  const [search, setSearch] = useState('');
  const [toggled, setToggled] = useState<Record<string, boolean | undefined>>({});
  const selected = current?.container === path ? current.entry : undefined;
  const packages = useMemo(() => packagesOf(entries, search), [entries, search]);
  const open = (entry: string) =>
    go({ kind: entry.endsWith('.class') ? 'class' : 'resource', place: { container: path, entry } });

  const rows = packages.flatMap(([folder, names]): Row[] => {
    const key = `${folder}/`;
    const opensItself = search !== '' || entries.length <= FEW || (selected !== undefined && names.includes(selected));
    const expanded = folder === '' || (toggled[key] ?? opensItself);
    const files = (expanded ? names : []).map((entry) => ({
      key: entry,
      label: entry.slice(entry.lastIndexOf('/') + 1).replace(/\.class$/, ''),
      icon: entry.endsWith('.class') ? 'symbol-class' : 'file',
      level: folder === '' ? 1 : 2,
      activate: () => open(entry),
    }));
    if (folder === '') return files;
    const label = folder.startsWith('META-INF') ? folder : folder.replaceAll('/', '.');
    const activate = () => setToggled({ ...toggled, [key]: !expanded });
    return [{ key, label, detail: ` ${figure(names.length)}`, level: 1, expanded, activate }, ...files];
  });

  return (
    <section>
      <TextField
        label="Search the jar"
        icon="search"
        value={search}
        onChange={(text) => {
          setSearch(text);
          setToggled({});
        }}
        onKeyDown={(event) => {
          const first = packages[0]?.[1][0];
          if (event.key === 'Enter' && first !== undefined) open(first);
        }}
      />
      <RowTree label="Entries" rows={rows} selected={selected} />
    </section>
  );
}

/** Every word must occur in an entry's name, where a dot also stands for a slash or a dollar. */
function packagesOf(entries: string[], search: string): [string, string[]][] {
  const words = searchable(search).split(/\s+/);
  const stem = (entry: string) => entry.replace(/\.class$/, '');
  const found = entries.filter((entry) => words.every((word) => searchable(entry).includes(word)));
  const packages = groupBy(
    found.sort((a, b) => (stem(a) < stem(b) ? -1 : 1)),
    (entry) => entry.slice(0, Math.max(0, entry.lastIndexOf('/'))),
  );
  // Loose files follow the folders, as in the Explorer.
  return [...packages].sort(([a], [b]) => (b === '' || (a !== '' && a < b) ? -1 : 1));
}
