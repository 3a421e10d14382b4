import { select, zoom, zoomIdentity, type D3ZoomEvent, type ZoomTransform } from 'd3';
import { useEffect, useEffectEvent, useLayoutEffect, useMemo, useState, type RefObject } from 'react';
import { useSize } from '../../shared/use-size';
import type { Box, Size } from './geometry';

export interface Zoom {
  transform: ZoomTransform;
  scaleBy: (factor: number) => void;
  panBy: (x: number, y: number) => void;
  fit: () => void;
  /** Pans just far enough to show a box. */
  reveal: (box: Box) => void;
}

const MARGIN = 24;
/** A drawing starts no smaller than this, so that its labels can be read. Fitting it by hand may go further. */
const LEGIBLE = 0.75;

/** d3 turns gestures into a transform, and React applies it. A new drawing starts fitted, with `anchor` in sight. */
export function useZoom(viewport: RefObject<HTMLDivElement | null>, drawing: Size, anchor?: Box): Zoom {
  const [transform, setTransform] = useState(zoomIdentity);
  const room = useSize(viewport);
  const behaviour = useMemo(
    () =>
      zoom<HTMLDivElement, unknown>()
        .scaleExtent([0.1, 3])
        .clickDistance(4)
        .on('zoom', (event: D3ZoomEvent<HTMLDivElement, unknown>) => setTransform(event.transform)),
    [],
  );
  useEffect(() => {
    // A double click opens a node.
    const element = viewport.current && select(viewport.current).call(behaviour).on('dblclick.zoom', null);
    return () => void element?.on('.zoom', null);
  }, [viewport, behaviour]);

  const moveTo = ({ x, y, k }: { x: number; y: number; k: number }) => {
    if (viewport.current) behaviour.transform(select(viewport.current), zoomIdentity.translate(x, y).scale(k));
  };
  // Not on a change of height: the bar below the graph may wrap when a node is picked, which must not undo a zoom.
  const start = useEffectEvent(() => moveTo(fitted(drawing, room, LEGIBLE, anchor)));
  useLayoutEffect(() => start(), [drawing, room.width]);

  const panBy = (x: number, y: number) => moveTo({ x: transform.x + x, y: transform.y + y, k: transform.k });
  const excess = (centre: number, size: number, limit: number) =>
    Math.max(0, MARGIN - (centre - size / 2)) - Math.max(0, centre + size / 2 - limit + MARGIN);
  return {
    transform,
    panBy,
    scaleBy: (factor) => viewport.current && behaviour.scaleBy(select(viewport.current), factor),
    fit: () => moveTo(fitted(drawing, room, 0.1)),
    reveal: ({ x, y, width, height }) =>
      panBy(
        excess(transform.applyX(x), width * transform.k, room.width),
        excess(transform.applyY(y), height * transform.k, room.height),
      ),
  };
}

function fitted(drawing: Size, room: Size, least: number, anchor?: Box) {
  const k = Math.max(
    least,
    Math.min(1, (room.width - 2 * MARGIN) / drawing.width, (room.height - 2 * MARGIN) / drawing.height),
  );
  const offset = (size: number, limit: number, centre = 0) =>
    size * k <= limit - 2 * MARGIN + 1
      ? (limit - size * k) / 2
      : Math.min(MARGIN, Math.max(limit / 2 - centre * k, limit - MARGIN - size * k));
  return { x: offset(drawing.width, room.width, anchor?.x), y: offset(drawing.height, room.height, anchor?.y), k };
}
