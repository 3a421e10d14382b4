import { z } from 'zod';
import { questionSchema } from '../../inspect/questions';
import type { Target } from '../../model/bytecode';

/** What the webview may send. `inspect/questions.ts` lists the questions, and fixes the type of each one's answer. */
export const requestSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('ready') }),
  z.object({ kind: z.literal('ask'), id: z.int(), question: questionSchema }),
  /** A relative path starts from the project's folder. */
  z.object({ kind: z.literal('open-source'), path: z.string(), line: z.int().nonnegative() }),
  z.object({ kind: z.literal('compare') }),
]);
export type Request = z.infer<typeof requestSchema>;

/** What the host sends. Every `ask` gets one `answer` or one `failure`. */
export type Message =
  | { kind: 'answer'; id: number; answer: unknown }
  | { kind: 'failure'; id: number; message: string }
  /** The file that the editor is open on. It is sent again whenever the file or the project's analysis changes. */
  | { kind: 'file'; path: string }
  | { kind: 'show'; subject: Subject };

export type Subject = ({ kind: 'class' } & Target) | { kind: 'difference'; before: string; after: string };
