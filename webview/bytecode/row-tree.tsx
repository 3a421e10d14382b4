import { type KeyboardEvent, useId, useState } from 'react';
import { Icon } from '../shared/icon';
import { VirtualList } from '../shared/virtual-list';

export interface Row {
  key: string;
  label: string;
  detail?: string;
  icon?: string;
  /** From 1. */
  level: number;
  /** Absent for a leaf. */
  expanded?: boolean;
  /** Made by the compiler. */
  faint?: boolean;
  activate: () => void;
}

const ROW_HEIGHT = 22;

/** A tree that is given as its visible rows, and worked with the keys that VS Code's own trees take. */
export function RowTree({ label, rows, selected }: { label: string; rows: Row[]; selected?: string }) {
  const id = useId();
  const [moved, setMoved] = useState<{ to: string; from?: string }>();
  // A new selection takes the cursor with it.
  const cursorKey = moved && moved.from === selected ? moved.to : selected;
  const cursor = rows.findIndex(({ key }) => key === cursorKey);
  const moveTo = (index: number) => {
    const row = rows[Math.max(0, Math.min(rows.length - 1, index))];
    if (row) setMoved({ to: row.key, from: selected });
  };

  function onKeyDown(event: KeyboardEvent) {
    const row = rows[cursor];
    const parent = () => rows.findLastIndex((each, i) => i < cursor && each.level < (row?.level ?? 0));
    const actions: Record<string, (() => void) | undefined> = {
      ArrowDown: () => moveTo(cursor + 1),
      ArrowUp: () => moveTo(cursor - 1),
      Home: () => moveTo(0),
      End: () => moveTo(rows.length),
      ArrowRight: () => (row?.expanded === false ? row.activate() : moveTo(cursor + 1)),
      ArrowLeft: () => (row?.expanded ? row.activate() : moveTo(parent() < 0 ? cursor : parent())),
      Enter: row?.activate,
      ' ': row?.activate,
    };
    const action = actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  if (rows.length === 0) return <p className="no-rows quiet">Nothing matches.</p>;
  return (
    <VirtualList
      className="row-tree"
      role="tree"
      aria-label={label}
      aria-activedescendant={cursor < 0 ? undefined : `${id}${cursor}`}
      tabIndex={0}
      items={rows}
      rowHeight={ROW_HEIGHT}
      reveal={cursor}
      onKeyDown={onKeyDown}
    >
      {(row, index) => (
        <div
          id={`${id}${index}`}
          role="treeitem"
          aria-level={row.level}
          aria-expanded={row.expanded}
          aria-selected={row.key === selected}
          className={`row ${index === cursor ? 'cursor' : ''} ${row.faint ? 'faint' : ''}`}
          style={{ paddingLeft: 10 * row.level }}
          title={row.label + (row.detail ?? '')}
          onClick={() => {
            moveTo(index);
            row.activate();
          }}
        >
          <Icon name={row.icon ?? (row.expanded ? 'chevron-down' : 'chevron-right')} />
          <span className="clipped">
            {row.label}
            <span className="quiet">{row.detail}</span>
          </span>
        </div>
      )}
    </VirtualList>
  );
}
