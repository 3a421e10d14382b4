import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, type HTMLAttributes, type ReactNode } from 'react';

interface Props<T> extends Omit<HTMLAttributes<HTMLDivElement>, 'children'> {
  items: readonly T[];
  rowHeight: number;
  /** The index of a row to keep in sight. */
  reveal?: number;
  /** Brings that row to the middle, where the least scrolling would leave it at an edge. */
  centred?: boolean;
  children: (item: T, index: number) => ReactNode;
}

/** A scrolling list that draws only the rows in sight. It needs a height from its styles. */
export function VirtualList<T>({
  items,
  rowHeight,
  reveal,
  centred,
  children,
  className = '',
  ...attributes
}: Props<T>) {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 4,
  });
  useEffect(() => {
    if (reveal !== undefined && reveal >= 0) list.scrollToIndex(reveal, { align: centred ? 'center' : 'auto' });
  }, [list, reveal, centred]);
  return (
    <div ref={scroller} className={`virtual-list ${className}`} {...attributes}>
      <div role="presentation" style={{ height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ index, start }) => (
          <div key={index} role="presentation" style={{ top: start, height: rowHeight }}>
            {children(items[index] as T, index)}
          </div>
        ))}
      </div>
    </div>
  );
}
