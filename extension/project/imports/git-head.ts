import path from 'node:path';
import { readIfPresent } from '../../store/sealed-file';
import { statOf } from '../../store/stamps';

/** The `.git` of the checkout around a folder. In a linked work tree it is a file. */
export function gitEntryOf(folder: string): string | undefined {
  const entry = path.join(folder, '.git');
  if (statOf(entry)) return entry;
  return path.dirname(folder) === folder ? undefined : gitEntryOf(path.dirname(folder));
}

/** The branch and the commit that are checked out. Every build may ask, so this starts no git. */
export function headOf(folder: string): string {
  const entry = gitEntryOf(folder);
  if (entry === undefined) return '';
  const linked = /^gitdir: (.+)/.exec(textOf(entry))?.[1];
  const own = linked === undefined ? entry : path.resolve(entry, '..', linked);
  const common = path.resolve(own, textOf(path.join(own, 'commondir')));
  const head = textOf(path.join(own, 'HEAD'));
  const branch = /^ref: (.+)/.exec(head)?.[1];
  if (branch === undefined) return head;
  const packed = () =>
    textOf(path.join(common, 'packed-refs'))
      .split('\n')
      .find((line) => line.endsWith(` ${branch}`))
      ?.split(' ')[0];
  const commit = textOf(path.join(common, branch)) || packed() || textOf(path.join(common, 'reftable/tables.list'));
  return `${branch} ${commit}`;
}

function textOf(file: string): string {
  return statOf(file)?.isFile() ? (readIfPresent(file)?.toString().trim() ?? '') : '';
}
