import * as z from 'zod';
import type { Target } from '../../model/bytecode';

/** What the page may send besides the questions of `inspect/questions.ts`, which fixes the type of each one's answer. */
export const requestSchema = z.discriminatedUnion('kind', [
  /** A relative path starts from the project's folder. */
  z.object({ kind: z.literal('open-source'), path: z.string(), line: z.int().nonnegative() }),
  z.object({ kind: z.literal('compare') }),
]);
export type Request = z.infer<typeof requestSchema>;

export type Notice =
  /** The file that the editor is open on. It is sent again whenever the file or the project's analysis changes. */
  { kind: 'file'; path: string } | { kind: 'show'; subject: Subject };

export type Subject = ({ kind: 'class' } & Target) | { kind: 'difference'; before: string; after: string };
