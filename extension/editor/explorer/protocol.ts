import { z } from 'zod';
import { questionSchema, selectionSchema } from '../../insight/questions';

/** What the webview may send. `insight/questions.ts` lists the questions, and fixes the type of each one's answer. */
export const requestSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('ready') }),
  z.object({ kind: z.literal('ask'), id: z.int(), question: questionSchema }),
  /** Without a line, it opens the selection's declaration. */
  z.object({ kind: z.literal('open'), selection: selectionSchema, line: z.int().nonnegative().optional() }),
  z.object({ kind: z.literal('build') }),
]);

export type Request = z.infer<typeof requestSchema>;

/** What the host sends. Every `ask` gets one `answer` or one `failure`. */
export type Message =
  { kind: 'answer'; id: number; answer: unknown } | { kind: 'failure'; id: number; message: string } | Notice;

export type Notice = { kind: 'changed' } | { kind: 'focus'; focus: Focus };

/** What to show: a build, the Why of a source, or the impact of a name. */
export interface Focus {
  build?: number;
  source?: string;
  name?: { className: string; name: string };
}
