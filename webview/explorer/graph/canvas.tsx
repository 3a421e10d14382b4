import { useMemo, useRef, type FocusEvent, type KeyboardEvent } from 'react';
import type { GraphView } from '../../../extension/insight/views/graph';
import { IconButton } from '../../shared/toolkit';
import { moveFocus } from '../parts/move-focus';
import { Drawing } from './drawing';
import { layOut } from './layout';
import { sizeOfNode, type NodeActions } from './node';
import { useZoom } from './use-zoom';

export function Canvas({ graph, picked, actions }: { graph: GraphView; picked?: string; actions: NodeActions }) {
  const viewport = useRef<HTMLDivElement>(null);
  // A new selection brings a new answer with the same shape, which must not move anything.
  const shape = JSON.stringify([graph.nodes, graph.edges]);
  const { layout, anchor } = useMemo(() => {
    const [nodes, edges] = JSON.parse(shape) as [GraphView['nodes'], GraphView['edges']];
    const laid = layOut(nodes, edges, sizeOfNode);
    const first = nodes.find(({ focus }) => focus) ?? nodes.find(({ edited }) => edited > 0);
    return {
      layout: laid,
      anchor: laid.boxes.get(first?.id ?? '') ?? [...laid.boxes.values()].sort((a, b) => a.x - b.x)[0],
    };
  }, [shape]);
  const { transform, scaleBy, panBy, fit, reveal } = useZoom(viewport, layout, anchor);

  const onKeyDown = (event: KeyboardEvent<HTMLElement>) => {
    const factor = { '+': STEP, '=': STEP, '-': 1 / STEP }[event.key];
    const pan = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
    if (event.ctrlKey || event.metaKey) return;
    if (factor) scaleBy(factor);
    else if (event.key === '0') fit();
    else if (pan && event.target === event.currentTarget) panBy(pan[0] ?? 0, pan[1] ?? 0);
    else moveFocus(event, '.node');
  };
  const onFocus = ({ target }: FocusEvent<HTMLElement>) => {
    const box = layout.boxes.get(target.dataset.node ?? '');
    if (box && target.matches(':focus-visible')) reveal(box);
  };
  return (
    <div className="canvas">
      <div
        ref={viewport}
        className="viewport"
        role="group"
        aria-label="Graph. Arrow keys pan, plus and minus zoom, 0 fits."
        tabIndex={0}
        onKeyDown={onKeyDown}
        onFocus={onFocus}
      >
        <div
          className="drawing"
          style={{ transform: `translate(${transform.x}px, ${transform.y}px) scale(${transform.k})` }}
        >
          <Drawing graph={graph} layout={layout} picked={picked} actions={actions} />
        </div>
      </div>
      <div className="zoom buttons">
        <IconButton icon="zoom-in" label="Zoom in" onClick={() => scaleBy(STEP)} />
        <IconButton icon="zoom-out" label="Zoom out" onClick={() => scaleBy(1 / STEP)} />
        <IconButton icon="screen-full" label="Fit the graph" onClick={fit} />
      </div>
    </div>
  );
}

const STEP = 1.3;
