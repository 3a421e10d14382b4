import type { Row } from '../../../extension/insight/views/wave-rows';
import { count, duration, figure, fileNameOf, plain } from '../../../extension/model/wording';
import { Icon } from '../../shared/icon';
import { Sentence } from '../../shared/sentence';
import { useExplorer } from '../context';
import { hasSource } from '../parts/links';
import { MarkIcon } from '../parts/marks';
import type { Box } from './layout';

export interface Groups {
  /** Shows so many of a group's entries. None closes it. */
  onOpen: (group: string, shown: number) => void;
}

/** How many entries a group shows at first, and how many more each time. */
const PAGE = 40;
const MOVES = { added: 'diff-added', removed: 'diff-removed', changed: 'diff-modified' };

export function Card({ row, box, lit, onOpen }: { row: Row; box: Box; lit: boolean } & Groups) {
  const { selection, update, host } = useExplorer();
  const isSlim = box.height < 30;
  const shared = {
    className: `card card-${row.kind} mark-${row.mark}${isSlim ? ' slim' : ''}`,
    style: { left: box.x, top: box.y, width: box.width, height: box.height },
    'data-lit': lit,
  };
  if (row.kind === 'more') {
    return (
      <button {...shared} onClick={() => onOpen(row.group, Math.min(row.shown + 5 * PAGE, 5000))}>
        <span className="link clipped">{row.label}</span>
      </button>
    );
  }
  const time = row.ms !== undefined && <span className="quiet amount">{duration(row.ms)}</span>;
  if (row.kind === 'group') {
    const isOpen = row.shown > 0;
    const sources = count(row.sources, 'source');
    return (
      <button
        {...shared}
        title={`${sources}: ${plain(row.label)}`}
        aria-expanded={isOpen}
        onClick={() => onOpen(row.id, isOpen ? 0 : PAGE)}
      >
        <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
        <span className="clipped title">{isSlim ? <Sentence text={row.label} /> : sources}</span>
        {isSlim && <span className="quiet amount">{figure(row.sources)}</span>}
        {!isSlim && time}
        {!isSlim && (
          <span className="clipped brief">
            <Sentence text={row.label} />
          </span>
        )}
      </button>
    );
  }
  const [moved] = row.moved;
  const source = { kind: 'source', path: row.path } as const;
  return (
    <button
      {...shared}
      title={`${row.path} ${plain(row.text)}`}
      aria-pressed={selection?.path === row.path}
      onClick={() => update({ selection: source })}
      onDoubleClick={() => hasSource(source) && row.mark !== 'deleted' && host.open?.(source, row.line)}
    >
      {isSlim ? <Icon name="file-code" /> : <MarkIcon mark={row.mark} />}
      <span className="clipped title">{fileNameOf(row.path)}</span>
      {time}
      <span className={isSlim ? 'unseen' : 'clipped brief'}>
        <Sentence text={row.brief} />
      </span>
      {row.errors > 0 && (
        <span className="result">
          <Icon name="error" className="outcome-failed" /> {count(row.errors, 'error')}
        </span>
      )}
      {row.errors === 0 && moved && (
        <span
          className="result"
          title={row.moved
            .slice(0, 20)
            .map(({ name, how }) => `${name} ${how}`)
            .join('\n')}
        >
          <Icon name={MOVES[moved.how]} />
          <code className="clipped">{moved.name}</code>
          {row.moved.length === 1 && (
            // Where the word doesn't fit beside the name, the icon says it.
            <span className={fits(moved, box) ? 'quiet' : 'unseen'}>{moved.how}</span>
          )}
          {row.moved.length > 1 && <span className="quiet">+{row.moved.length - 1}</span>}
        </span>
      )}
    </button>
  );
}

/** By the usual width of a character, and the room that the icon and the padding take. */
function fits({ name, how }: { name: string; how: string }, { width }: Box): boolean {
  return (name.length + how.length) * 7 + 48 <= width;
}
