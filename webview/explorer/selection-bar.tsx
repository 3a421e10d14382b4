import type { Place, Selection } from '../../extension/insight/questions';
import { Icon } from '../shared/icon';
import { Sentence } from '../shared/sentence';
import { Button, IconButton } from '../shared/toolkit';
import { useExplorer } from './context';
import { fullNameOf, hasSource, ICONS, labelOf } from './parts/links';
import { useAnswer } from './use-answer';

/** The selection, in every view: what the build meant for it, and where to go from here. Its height never changes. */
export function SelectionBar({ build }: { build: number }) {
  const { selection, view, host, update } = useExplorer();
  const { answer, error, pending } = useAnswer(selection && { type: 'summary', build, selection });
  if (!selection) {
    return (
      <footer className="selection-bar quiet">
        <Icon name="info" />
        <p>Select a source or a name to follow it through every view.{host.open && ' Double-click it to open it.'}</p>
      </footer>
    );
  }
  const text = view === 'why' ? undefined : (error ?? answer);
  return (
    <footer className="selection-bar" aria-label="Selection">
      <Icon name={ICONS[selection.kind]} />
      <p aria-live="polite" title={fullNameOf(selection)}>
        {text === undefined || pending ? (
          <code>{view === 'why' ? fullNameOf(selection) : labelOf(selection)}</code>
        ) : (
          <Sentence text={text} />
        )}
      </p>
      {view !== 'why' && <Button onClick={() => update({ view: 'why' })}>Why?</Button>}
      <IconButton
        icon="type-hierarchy"
        label="Show its neighbours in the graph"
        onClick={() => update({ view: 'graph', scope: { kind: 'around', place: placeOf(selection) } })}
      />
      {host.open && hasSource(selection) && (
        <IconButton icon="go-to-file" label="Open in the editor" onClick={() => host.open?.(selection)} />
      )}
      <IconButton icon="close" label="Clear the selection" onClick={() => update({ selection: undefined })} />
    </footer>
  );
}

/** The graph has no node for a name, nor for a library's class. */
export function placeOf(selection: Selection): Place {
  const { path } = selection;
  if (!hasSource(selection)) return { kind: 'library', path };
  return selection.kind === 'source' ? selection : { kind: 'class', path, className: selection.className };
}
