import { useContext, useMemo, useRef, useState } from 'react';
import type { ControlFlow, FlowEdge, MethodView } from '../../extension/model/bytecode';
import { count } from '../../extension/model/wording';
import { Button, IconButton } from '../shared/toolkit';
import { useSize } from '../shared/use-size';
import { Notice } from './answered';
import { drawingOf, LINE_HEIGHT, PADDING, type PlacedBlock, TITLE_HEIGHT } from './flow-layout';
import { LinkingContext } from './rich-text';
import './flow.css';

interface Props {
  flow: ControlFlow;
  method: MethodView;
}

/** The time that a layout takes grows faster than the graph, so a large one waits to be asked for. */
const MANY_EDGES = 400;
const SMALLEST_FIT = 0.7;
const ZOOM_STEP = 1.25;
const STYLES = ['plain', 'back', 'exception'] as const;

export function FlowGraph(props: Props) {
  const [insisted, setInsisted] = useState(false);
  if (props.flow.edges.length <= MANY_EDGES || insisted) return <Drawn {...props} />;
  return (
    <div>
      <Notice>This method has {count(props.flow.blocks.length, 'block')}, which may take a while to draw.</Notice>
      <div className="padded">
        <Button onClick={() => setInsisted(true)}>Draw Anyway</Button>
      </div>
    </div>
  );
}

function Drawn({ flow, method }: Props) {
  const drawing = useMemo(() => drawingOf(flow, method), [flow, method]);
  const scroller = useRef<HTMLDivElement>(null);
  const room = useSize(scroller);
  const [zoom, setZoom] = useState<number>();
  const [pointed, setPointed] = useState<number>();
  const whole = Math.min(1, room.width / drawing.width, room.height / drawing.height);
  const scale =
    zoom ?? (whole >= SMALLEST_FIT ? whole : Math.max(SMALLEST_FIT, Math.min(1, room.width / drawing.width)));
  const has = (style: string) => flow.edges.some((edge) => styleOf(edge) === style);

  return (
    <div className="flow">
      <div className="flow-bar">
        <ul className="legend quiet">
          <li>{count(flow.blocks.length, 'block')}</li>
          {has('back') && <li className="back">{count(flow.loops.length, 'loop')}</li>}
          {has('exception') && <li className="exception">exception</li>}
        </ul>
        <IconButton icon="zoom-out" label="Zoom out" onClick={() => setZoom(Math.max(whole / 2, scale / ZOOM_STEP))} />
        <IconButton icon="zoom-in" label="Zoom in" onClick={() => setZoom(Math.min(3, scale * ZOOM_STEP))} />
        <IconButton icon="screen-full" label="Fit the whole graph" onClick={() => setZoom(whole)} />
      </div>
      <div ref={scroller} className="scroller" tabIndex={0}>
        <svg
          role="group"
          aria-label="Control-flow graph"
          width={drawing.width * scale}
          height={drawing.height * scale}
          viewBox={`0 0 ${drawing.width} ${drawing.height}`}
        >
          {STYLES.map((style) => (
            <marker key={style} id={style} className={style} viewBox="0 0 8 8" refX={7} refY={4} {...ARROW}>
              <path d="M0 0.5L8 4L0 7.5z" />
            </marker>
          ))}
          {drawing.edges.map((edge) => (
            <g
              key={`${edge.from} ${edge.to} ${edge.kind}`}
              className={`edge ${styleOf(edge)} ${edge.from === pointed || edge.to === pointed ? 'pointed' : ''}`}
            >
              <title>{edge.label}</title>
              <path d={edge.path} markerEnd={`url(#${styleOf(edge)})`} />
              <text x={edge.x} y={edge.y}>
                {edge.text}
              </text>
            </g>
          ))}
          {drawing.blocks.map((block) => (
            <BlockBox key={block.start} block={block} onPoint={setPointed} />
          ))}
        </svg>
      </div>
    </div>
  );
}

const ARROW = { markerWidth: 8, markerHeight: 8, markerUnits: 'userSpaceOnUse', orient: 'auto' };

function BlockBox({ block, onPoint }: { block: PlacedBlock; onPoint: (start?: number) => void }) {
  const { open } = useContext(LinkingContext);
  const show = () => open({ kind: 'offset', offset: block.start });
  return (
    <g
      className={`block depth-${Math.min(block.depth, 3)} ${block.reachable ? '' : 'unreachable'}`}
      transform={`translate(${block.x} ${block.y})`}
      role="link"
      tabIndex={0}
      onClick={show}
      onKeyDown={(event) => event.key === 'Enter' && show()}
      onPointerEnter={() => onPoint(block.start)}
      onPointerLeave={() => onPoint()}
      onFocus={() => onPoint(block.start)}
      onBlur={() => onPoint()}
    >
      <rect width={block.width} height={block.height} rx={4} />
      <text className="block-title" x={PADDING} y={TITLE_HEIGHT - 7}>
        {block.title}
      </text>
      {block.lines.map((text, i) => (
        <text key={i} x={PADDING} y={TITLE_HEIGHT + (i + 1) * LINE_HEIGHT - 4}>
          {text}
        </text>
      ))}
    </g>
  );
}

function styleOf({ kind, back }: FlowEdge): (typeof STYLES)[number] {
  return kind === 'exception' ? 'exception' : back ? 'back' : 'plain';
}
