import './graph.css';
import { useState } from 'react';
import type { Place, QuestionOf, Scope } from '../../../extension/insight/questions';
import type { GraphNode, GraphView } from '../../../extension/insight/views/graph';
import type { Overview } from '../../../extension/insight/views/overview';
import type { Hit } from '../../../extension/insight/views/search';
import { figure } from '../../../extension/model/wording';
import { Icon } from '../../shared/icon';
import { Sentence } from '../../shared/sentence';
import { Button, Checkbox, Dropdown, IconButton } from '../../shared/toolkit';
import { useExplorer } from '../context';
import { ICONS } from '../parts/links';
import { MarkIcon, Stroke } from '../parts/marks';
import { Search } from '../parts/search';
import { Answered, Empty } from '../parts/states';
import { placeOf } from '../selection-bar';
import { useAnswer } from '../use-answer';
import { Canvas } from './canvas';
import { FATES } from './node';
import { Trail } from './trail';

type Filters = Pick<QuestionOf<'graph'>, 'edges' | 'libraries' | 'compiledOnly'>;

const EDGES = [
  { value: 'all', label: 'All edges' },
  { value: 'inheritance', label: 'Inheritance' },
  { value: 'member', label: 'Member uses' },
] as const;

const NODES = 24;
const MAX_NODES = 192;

export function Graph({ overview }: { overview: Overview }) {
  const { selection, scope: chosen, update, host } = useExplorer();
  const hasStory = !overview.wholesale && overview.tally.compiled + overview.tally.spared > 1;
  const scope: Scope = chosen ?? (hasStory ? { kind: 'build' } : { kind: 'inside', place: { kind: 'project' } });
  const [filters, setFilters] = useState<Filters>({ edges: 'all', libraries: false, compiledOnly: false });
  const [limit, setLimit] = useState(NODES);
  /** A module, a package or a library: only the graph can select those. */
  const [group, setGroup] = useState<string>();
  const [pathStart, setPathStart] = useState<GraphNode>();
  const asked = useAnswer({ type: 'graph', build: overview.id, scope, ...filters, limit, selection });

  const go = (next: Scope) => {
    update({ scope: next });
    setLimit(NODES);
    setGroup(undefined);
    setPathStart(undefined);
  };
  const reach = (place: Place, otherwise: () => void) =>
    pathStart ? go({ kind: 'path', from: pathStart.place, to: place }) : otherwise();
  const onPick = ({ id, place }: GraphNode) =>
    reach(place, () => {
      const isSelectable = place.kind === 'source' || place.kind === 'class';
      setGroup(isSelectable ? undefined : id);
      if (isSelectable) update({ selection: place });
    });
  const onOpen = ({ place }: GraphNode) =>
    place.kind === 'class' ? host.open?.(place) : go({ kind: place.kind === 'library' ? 'around' : 'inside', place });
  const onFound = (target: Hit['target']) => {
    const place = 'path' in target ? placeOf(target) : target;
    reach(place, () => {
      if ('path' in target) update({ selection: target });
      go({ kind: 'path' in target ? 'around' : 'inside', place });
    });
  };

  return (
    <Answered asked={asked} waiting="Reading the analysis…">
      {(graph) => {
        const picked = graph.nodes.find(({ id }) => id === (group ?? graph.selected));
        return (
          <>
            <div className="toolbar">
              <Trail scope={scope} graph={graph} onGo={go} />
              <Dropdown
                label="Edges"
                choices={EDGES}
                value={filters.edges}
                onChange={(edges) => setFilters({ ...filters, edges })}
              />
              <Checkbox checked={filters.libraries} onChange={(libraries) => setFilters({ ...filters, libraries })}>
                Libraries
              </Checkbox>
              <Checkbox
                checked={filters.compiledOnly}
                onChange={(compiledOnly) => setFilters({ ...filters, compiledOnly })}
              >
                Compiled only
              </Checkbox>
              <Search label={pathStart ? 'Find the other end' : 'Find in the graph'} places onPick={onFound} />
            </div>
            <div className="graph" aria-busy={asked.pending}>
              {graph.nodes.length > 0 ? (
                <Canvas graph={graph} picked={picked?.id} actions={{ onPick, onOpen }} />
              ) : (
                <Empty icon="type-hierarchy" title="Nothing to draw">
                  <p>
                    <Sentence
                      text={
                        graph.note ?? 'No built source is left here. Loosen the filters, or go back to the project.'
                      }
                    />
                  </p>
                </Empty>
              )}
              <div className="graph-actions">
                {pathStart ? (
                  <>
                    <span role="status">
                      Pick or find the other end of a path from <code>{pathStart.label}</code>
                    </span>
                    <IconButton icon="close" label="Cancel the path" onClick={() => setPathStart(undefined)} />
                  </>
                ) : picked ? (
                  <>
                    <Icon name={ICONS[picked.place.kind]} />
                    <b className="clipped">{picked.label}</b>
                    {picked.place.kind !== 'class' && picked.place.kind !== 'library' && (
                      <Button onClick={() => onOpen(picked)}>Look inside</Button>
                    )}
                    <Button onClick={() => go({ kind: 'around', place: picked.place })}>Neighbours</Button>
                    {picked.place.kind !== 'library' && <Button onClick={() => setPathStart(picked)}>Path to…</Button>}
                  </>
                ) : (
                  <span className="quiet hint">Pick a node to see all its edges. Double-click it to look inside.</span>
                )}
                <Legend
                  graph={graph}
                  libraries={filters.libraries && !asked.pending}
                  onMore={limit < MAX_NODES ? () => setLimit(limit * 2) : undefined}
                />
              </div>
            </div>
          </>
        );
      }}
    </Answered>
  );
}

function Legend({
  graph: { nodes, edges, omitted },
  libraries,
  onMore,
}: {
  graph: GraphView;
  libraries: boolean;
  onMore?: () => void;
}) {
  const drawn = edges.filter(({ main }) => main).length;
  return (
    <ul className="legend" aria-label="Legend">
      {FATES.filter(([fate]) => nodes.some((node) => node.place.kind === 'source' && node[fate] > 0)).map(
        ([fate, mark]) => (
          <li key={fate}>
            <MarkIcon mark={mark} /> {fate}
          </li>
        ),
      )}
      {edges.some(({ carried }) => carried) && (
        <li className="carried-stroke">
          <Stroke mark="use" /> carried the change
        </li>
      )}
      <li className="member-stroke">
        <Stroke mark="use" /> uses
      </li>
      <li>
        <Stroke mark="inheritance" /> extends
      </li>
      {libraries && nodes.every(({ place }) => place.kind !== 'library') && (
        <li className="quiet">no library but the language’s own</li>
      )}
      {drawn < edges.length && (
        <li className="quiet" title="The rest show for the node that you point at or pick">
          {figure(drawn)} of {figure(edges.length)} edges
        </li>
      )}
      {omitted > 0 && (
        <li className="quiet">
          {figure(nodes.length)} of {figure(nodes.length + omitted)} nodes
          {onMore && (
            <button className="link" onClick={onMore}>
              Show more
            </button>
          )}
        </li>
      )}
    </ul>
  );
}
