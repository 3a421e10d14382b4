import { createContext, useContext } from 'react';
import type { Host } from './host';
import type { State } from './state';

export interface Explorer extends State {
  host: Host;
  /** The answers to the questions asked since the records last changed, by their JSON. */
  answers: Map<string, Promise<unknown>>;
  update: (change: Partial<State>) => void;
}

export const ExplorerContext = createContext<Explorer | undefined>(undefined);

export function useExplorer(): Explorer {
  const explorer = useContext(ExplorerContext);
  if (!explorer) throw new Error('This part belongs inside the explorer.');
  return explorer;
}
