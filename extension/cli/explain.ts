import { messageOf, SpelterError } from '../model/errors';

/** The message for an error that ended a command, or one build of a watch. */
export function explain(error: unknown): string {
  if (error instanceof SpelterError) return error.message;
  // A failed system call names its own cause: a full disk, a missing permission.
  if (error instanceof Error && 'syscall' in error) return error.message;
  return `This is a fault in Spelter: ${messageOf(error)}. With SPELTER_DEBUG=1 it shows where.`;
}
