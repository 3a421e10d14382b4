import type { Fate, GraphNode } from '../../../extension/insight/views/graph';
import type { Mark } from '../../../extension/insight/views/wave-rows';
import { count, figure } from '../../../extension/model/wording';
import { Icon } from '../../shared/icon';
import { ICONS } from '../parts/links';
import { MarkIcon } from '../parts/marks';
import type { Box, Size } from './geometry';

export interface NodeActions {
  onPick: (node: GraphNode) => void;
  onOpen: (node: GraphNode) => void;
}

export const FATES: [Fate, Mark][] = [
  ['edited', 'edit'],
  ['compiled', 'use'],
  ['restored', 'restored'],
  ['spared', 'spared'],
];

interface Props extends NodeActions {
  node: GraphNode;
  box: Box;
  picked: boolean;
  /** False if another node is in hand, and shares no edge with it. */
  near: boolean;
  onHover: (id: string | undefined) => void;
}

export function Node({ node, box, picked, near, onPick, onOpen, onHover }: Props) {
  const { id, place, label, sources } = node;
  const [fate, mark] = FATES.find(([known]) => node[known] > 0) ?? [];
  const compiled = node.edited + node.compiled;
  const group = isGroup(node);
  return (
    <button
      className={`node mark-${mark ?? 'none'}${group ? ' group' : ''}`}
      style={{ left: box.x - box.width / 2, top: box.y - box.height / 2, width: box.width, height: box.height }}
      title={
        'className' in place ? place.className : 'path' in place ? place.path : 'name' in place ? place.name : label
      }
      aria-pressed={picked}
      data-node={id}
      data-near={near}
      data-focus={node.focus}
      data-outside={node.isOutside}
      onClick={() => onPick(node)}
      onDoubleClick={() => onOpen(node)}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' || !picked) return;
        event.preventDefault();
        onOpen(node);
      }}
      onMouseEnter={() => onHover(id)}
      onMouseLeave={() => onHover(undefined)}
    >
      {mark && place.kind === 'source' ? <MarkIcon mark={mark} /> : <Icon name={ICONS[place.kind]} />}
      <span className="clipped title">{label}</span>
      {group ? (
        <>
          <span className="clipped quiet">
            {compiled > 0 ? `${figure(compiled)} of ${figure(sources)} compiled` : count(sources, 'source')}
          </span>
          <span className="share-bar" aria-hidden>
            {FATES.map(
              ([known]) =>
                node[known] > 0 && <span key={known} className={`fate-${known}`} style={{ flexGrow: node[known] }} />,
            )}
            {sources > compiled + node.restored + node.spared && (
              <span className="fate-untouched" style={{ flexGrow: sources - compiled - node.restored - node.spared }} />
            )}
          </span>
        </>
      ) : (
        fate && (
          <span className="unseen">
            , {fate}
            {node.isOutside && ' elsewhere'}
          </span>
        )
      )}
    </button>
  );
}

const ruler = document.createElement('canvas').getContext('2d');

/** Wide enough for its label in the theme's font, within reason. */
export function sizeOfNode(node: GraphNode): Size {
  const { fontSize, fontFamily } = getComputedStyle(document.body);
  if (ruler) ruler.font = `${isGroup(node) || node.focus ? 600 : 400} ${fontSize} ${fontFamily}`;
  const detail = isGroup(node) ? `${figure(node.sources)} of ${figure(node.sources)} compiled` : '';
  const text = Math.max(ruler?.measureText(node.label).width ?? 0, (ruler?.measureText(detail).width ?? 0) * 0.85);
  return { width: Math.ceil(Math.min(text + 44, 280)), height: isGroup(node) ? 48 : 28 };
}

/** Sources and classes take one line, and what holds many of them takes two. */
function isGroup({ place }: GraphNode): boolean {
  return place.kind === 'module' || place.kind === 'package';
}
