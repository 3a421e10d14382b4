/**
 * A problem that the user can put right, other than a fault in their code. The message names the cause and the cure,
 * and is shown as it is, without a stack trace.
 */
export class SpelterError extends Error {
  override readonly name = 'SpelterError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a failed system call, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Someone has replaced a jar that a build was using. The engine starts such a build again. */
export class JarReplaced extends SpelterError {}
