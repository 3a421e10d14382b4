import type { Scope, Selection } from '../../extension/insight/questions';

export const VIEWS = [
  { value: 'waves', label: 'Waves' },
  { value: 'names', label: 'Names' },
  { value: 'why', label: 'Why' },
  { value: 'graph', label: 'Graph' },
  { value: 'hot-spots', label: 'Hot spots' },
  { value: 'timeline', label: 'Timeline' },
  { value: 'advice', label: 'Advice' },
] as const;

/** What the views share. */
export interface State {
  view: (typeof VIEWS)[number]['value'];
  /** Absent while the explorer follows the latest build. */
  build?: number;
  /** The build that the timeline compares with. */
  against?: number;
  selection?: Selection;
  /** Absent until the user leaves the graph that suits the build. */
  scope?: Scope;
}

export function isSame(a: Selection | undefined, b: Selection): boolean {
  return a !== undefined && keyOf(a) === keyOf(b);
}

/** For a class or a name, this is how the waves list it among their concerns. */
export function keyOf(selection: Selection): string {
  if (selection.kind === 'source') return `/${selection.path}`;
  return selection.kind === 'class' ? selection.className : `${selection.className}#${selection.name}`;
}
