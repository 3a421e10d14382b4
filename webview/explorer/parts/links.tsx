import type { Selection } from '../../../extension/insight/questions';
import type { Citation } from '../../../extension/insight/declaration';
import { fileNameOf, partOf, shortNameOf } from '../../../extension/model/wording';
import { Icon } from '../../shared/icon';
import { useExplorer } from '../context';
import { isSame } from '../state';

export const ICONS = {
  project: 'root-folder',
  module: 'package',
  package: 'symbol-namespace',
  source: 'file-code',
  class: 'symbol-class',
  name: 'symbol-method',
  library: 'library',
};

export function labelOf(selection: Selection): string {
  if (selection.kind === 'source') return fileNameOf(selection.path);
  const owner = shortNameOf(selection.className);
  if (selection.kind === 'class') return owner;
  const part = partOf(selection.name);
  return part === undefined ? `${owner}.${selection.name}` : `${owner} (${part})`;
}

export function fullNameOf(selection: Selection): string {
  if (selection.kind === 'source') return selection.path;
  return selection.kind === 'class' ? selection.className : `${selection.className}.${selection.name}`;
}

/** A source, a class or a name. Its text selects it in every view, and the arrow beside it opens it in the editor. */
export function Ref({ to, label = labelOf(to), line }: { to: Selection; label?: string; line?: number }) {
  const { selection, update, host } = useExplorer();
  return (
    <span className="ref">
      <button
        className="clipped"
        title={fullNameOf(to)}
        aria-pressed={isSame(selection, to)}
        onClick={() => update({ selection: to })}
        onDoubleClick={() => host.open?.(to, line)}
      >
        {label}
      </button>
      <Opener to={to} line={line} />
    </span>
  );
}

function Opener({ to, line }: { to: Selection; line?: number }) {
  const { open } = useExplorer().host;
  if (!open || !hasSource(to)) return null;
  const label = `Open ${labelOf(to)}${line ? ` at line ${line}` : ''}`;
  return (
    <button className="opener" aria-label={label} title={label} onClick={() => open(to, line)}>
      <Icon name="go-to-file" />
    </button>
  );
}

export function hasSource({ path }: Selection): boolean {
  return /\.(?:java|scala|sc)$/.test(path);
}

/** A line of a source, with the name that matters marked. */
export function CitedLine({ path, citation: { line, text, start, end } }: { path: string; citation: Citation }) {
  const { open } = useExplorer().host;
  const content = (
    <>
      <span className="number">{line}</span>
      <code>
        {text.slice(0, start)}
        <mark>{text.slice(start, end)}</mark>
        {text.slice(end)}
      </code>
    </>
  );
  if (!open) return <div className="cited">{content}</div>;
  return (
    <button
      className="cited"
      title={`Open ${fileNameOf(path)} at line ${line}`}
      onClick={() => open({ kind: 'source', path }, line)}
    >
      {content}
    </button>
  );
}
