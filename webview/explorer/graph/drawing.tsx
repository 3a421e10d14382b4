import { memo, useState } from 'react';
import type { GraphEdge, GraphView } from '../../../extension/insight/views/graph';
import { Arrowhead } from '../parts/marks';
import type { GraphLayout } from './layout';
import { Node, type NodeActions } from './node';

interface Props {
  graph: GraphView;
  layout: GraphLayout;
  picked?: string;
  actions: NodeActions;
}

/** Apart from the transform, so that a pan or a zoom draws none of it again. */
export const Drawing = memo(function Drawing({ graph, layout, picked, actions }: Props) {
  const [hovered, setHovered] = useState<string>();
  const inHand = [hovered, picked].find((id) => id !== undefined && layout.boxes.has(id));
  const own = new Set(graph.edges.filter(({ from, to }) => from === inHand || to === inHand));
  const near = new Set([...own].flatMap(({ from, to }) => [from, to]));
  const hasStory = graph.edges.some(({ carried }) => carried);
  const recedes = (edge: GraphEdge) => hasStory && !edge.carried && !own.has(edge);
  // Of the edges that share a curve the last one stays, and so one of the node in hand if there is one.
  const curves = new Map(
    [...graph.edges.filter((edge) => edge.main && !own.has(edge)), ...own].map((edge) => [layout.curveOf(edge), edge]),
  );
  return (
    <>
      <svg width={layout.width} height={layout.height} aria-hidden>
        {layout.frames.map(({ x, y, width, height }, index) => (
          <rect
            key={index}
            className="frame"
            x={x - width / 2}
            y={y - height / 2}
            width={width}
            height={height}
            rx={9}
          />
        ))}
        {[...curves]
          .sort(([, a], [, b]) => Number(recedes(b)) - Number(recedes(a)))
          .map(
            ([curve, edge]) =>
              curve && (
                <g
                  key={curve.d}
                  className={`edge mark-${edge.carried ? 'carried' : edge.inherits ? 'inheritance' : 'member'}`}
                  data-recedes={recedes(edge)}
                  data-light={inHand && (own.has(edge) ? 'on' : 'off')}
                >
                  <path className="link-line" d={curve.d} />
                  {!recedes(edge) && <Arrowhead {...curve.tip} hollow={edge.inherits && !edge.carried} />}
                </g>
              ),
          )}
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
              near={inHand === undefined || inHand === node.id || near.has(node.id)}
              onHover={setHovered}
              {...actions}
            />
          )
        );
      })}
    </>
  );
});
