import type { Scope } from '../../../extension/insight/questions';
import type { GraphView } from '../../../extension/insight/views/graph';
import { Icon } from '../../shared/icon';
import { Sentence } from '../../shared/sentence';

/** Where the graph is, and the ways back: to the build, and up through the levels of the project. */
export function Trail({ scope, graph, onGo }: { scope: Scope; graph: GraphView; onGo: (scope: Scope) => void }) {
  const centre = graph.nodes.find(({ focus }) => focus);
  const aside = scope.kind === 'around' && centre ? `Neighbours of ${centre.label}` : undefined;
  return (
    <nav className="trail grow" aria-label="Level of the graph">
      <button className="link" aria-current={scope.kind === 'build'} onClick={() => onGo({ kind: 'build' })}>
        This build
      </button>
      <span className="divider" />
      {graph.trail.map(({ place, label }, index) => (
        <span key={index} className="crumb">
          {index > 0 && <Icon name="chevron-right" />}
          <button
            className="link clipped"
            aria-current={scope.kind === 'inside' && index === graph.trail.length - 1}
            onClick={() => onGo({ kind: 'inside', place })}
          >
            {label}
          </button>
        </span>
      ))}
      {(aside ?? (graph.nodes.length > 0 && graph.note)) && (
        <>
          <span className="divider" />
          <b role="status">{aside ?? <Sentence text={graph.note ?? ''} />}</b>
        </>
      )}
    </nav>
  );
}
