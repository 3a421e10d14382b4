import * as z from 'zod';
import { selectionSchema } from '../../insight/questions';

/** What the page may send besides the questions of `insight/questions.ts`, which fixes the type of each one's answer. */
export const requestSchema = z.discriminatedUnion('kind', [
  /** Without a line, it opens the selection's declaration. */
  z.object({ kind: z.literal('open'), selection: selectionSchema, line: z.int().nonnegative().optional() }),
  z.object({ kind: z.literal('build') }),
  z.object({ kind: z.literal('advice'), action: z.enum(['apply', 'dismiss', 'restore']), id: z.string() }),
  z.object({ kind: z.literal('trace'), build: z.int().positive() }),
]);
export type Request = z.infer<typeof requestSchema>;

export type Notice = { kind: 'changed' } | { kind: 'focus'; focus: Focus };

/** What to show: a build, the Why of a source, or the impact of a name. */
export interface Focus {
  build?: number;
  source?: string;
  name?: { className: string; name: string };
}

/** What the page leaves with VS Code, which gives it back after a reload. */
export interface Saved<State = unknown> {
  project: string;
  /** What the host gave the page, if these are not the project's own builds. */
  guest?: string;
  state: State;
}
