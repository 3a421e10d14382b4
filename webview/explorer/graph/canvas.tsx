import { memo, useMemo, useRef, useState, type FocusEvent, type KeyboardEvent } from 'react';
import type { GraphNode, GraphView } from '../../../extension/insight/views/graph';
import { IconButton } from '../../shared/toolkit';
import { Arrowhead } from '../parts/marks';
import { moveFocus } from '../parts/move-focus';
import { curveBetween, keyOfEdge, layOut, type GraphLayout } from './layout';
import { Node } from './node';
import { useZoom } from './use-zoom';

export interface NodeActions {
  onPick: (node: GraphNode) => void;
  onOpen: (node: GraphNode) => void;
}

export function Canvas({ graph, picked, actions }: { graph: GraphView; picked?: string; actions: NodeActions }) {
  const viewport = useRef<HTMLDivElement>(null);
  // A new selection brings a new answer with the same shape, which must not move anything.
  const shape = JSON.stringify([graph.nodes, graph.edges]);
  const layout = useMemo(() => layOut(...(JSON.parse(shape) as [GraphView['nodes'], GraphView['edges']])), [shape]);
  const anchor = useMemo(() => {
    const [nodes] = JSON.parse(shape) as [GraphView['nodes']];
    const first = nodes.find(({ focus }) => focus) ?? nodes.find(({ edited }) => edited > 0);
    return layout.boxes.get(first?.id ?? '') ?? [...layout.boxes.values()].sort((a, b) => a.x - b.x)[0];
  }, [shape, layout]);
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

/** Apart from the transform, so that a pan or a zoom draws none of it again. */
const Drawing = memo(function Drawing({
  graph,
  layout,
  picked,
  actions,
}: {
  graph: GraphView;
  layout: GraphLayout;
  picked?: string;
  actions: NodeActions;
}) {
  const [hovered, setHovered] = useState<string>();
  const inHand = [hovered, picked].find((id) => id !== undefined && layout.boxes.has(id));
  const own = new Set(graph.edges.filter(({ from, to }) => from === inHand || to === inHand));
  const near = new Set([...own].flatMap(({ from, to }) => [from, to]));
  return (
    <>
      <svg width={layout.width} height={layout.height} aria-hidden>
        {[...graph.edges.filter((edge) => edge.main && !own.has(edge)), ...own].map((edge) => {
          const [from, to] = [layout.boxes.get(edge.from), layout.boxes.get(edge.to)];
          const curve = layout.curves.get(keyOfEdge(edge)) ?? (from && to && curveBetween(from, to));
          return (
            curve && (
              <g
                key={keyOfEdge(edge)}
                className={edge.inherits ? 'edge mark-inheritance' : 'edge mark-member'}
                data-light={inHand && (own.has(edge) ? 'on' : 'off')}
              >
                <path className="link-line" d={curve.d} />
                <Arrowhead {...curve.tip} hollow={edge.inherits} />
              </g>
            )
          );
        })}
      </svg>
      {graph.nodes.map((node) => {
        const box = layout.boxes.get(node.id);
        return (
          box && (
            <Node
              key={node.id}
              node={node}
              box={box}
              picked={node.id === picked}
              near={near.has(node.id)}
              onHover={setHovered}
              {...actions}
            />
          )
        );
      })}
    </>
  );
});
