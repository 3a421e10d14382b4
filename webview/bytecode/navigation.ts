import { createContext, useContext } from 'react';
import type { Subject } from '../../extension/editor/bytecode/protocol';
import type { ClassLink, EntryLocation } from '../../extension/model/bytecode';

/** What the page shows. A class with neither a member nor a section shows its overview. */
export type Route =
  | Exclude<Subject, { kind: 'class' }>
  | (Extract<Subject, { kind: 'class' }> & { section?: 'pool' | 'names'; constant?: number })
  | { kind: 'resource'; place: EntryLocation };
export type ClassRoute = Extract<Route, { kind: 'class' }>;

export interface Trail {
  routes: Route[];
  /** -1 before the first, where the file itself is shown. */
  at: number;
}

export function visit({ routes, at }: Trail, route: Route): Trail {
  const kept = routes.slice(0, JSON.stringify(routes[at]) === JSON.stringify(route) ? at : at + 1);
  return { routes: [...kept, route], at: kept.length };
}

export interface Navigation {
  /** Grows whenever the files may have changed, so that everything is asked again. */
  generation: number;
  /** The jar or folder that the editor was opened on. */
  home: string;
  go: (route: Route) => void;
  follow: (link: ClassLink, from: string) => void;
}

export const NavigationContext = createContext<Navigation>({
  generation: 0,
  home: '',
  go: () => undefined,
  follow: () => undefined,
});

export function useNavigation(): Navigation {
  return useContext(NavigationContext);
}

export function baseName(path: string): string {
  return path.replace(/.*[/\\]/, '');
}
