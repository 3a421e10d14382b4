import { setFlagsFromString } from 'node:v8';

/**
 * V8's optimiser spends most of its time on inlining, and a command that ends within seconds is over before that pays.
 * Without it the optimised code arrives in time. It holds for the whole process, so it is not for the server.
 */
export async function withQuickCompiler<T>(work: () => Promise<T>): Promise<T> {
  setFlagsFromString('--no-turbo-inlining');
  try {
    return await work();
  } finally {
    // V8 accepts its cached code only under the flags that were in force when it was saved.
    setFlagsFromString('--turbo-inlining');
  }
}
