import fs from 'node:fs';
import path from 'node:path';
import { findJdk } from '../../compilers/jdk';
import type { Environment } from '../../model/project';

/** A call's `javaHome`: the JDK that a tool names, unless that is the one that Spelter runs on anyway. */
export function otherJdk(named: string | null | undefined, env: Environment): string | undefined {
  if (!named) return undefined;
  // Java 8 calls the runtime inside the JDK its home.
  const home = path.basename(named) === 'jre' ? path.dirname(named) : path.resolve(named);
  return fs.existsSync(home) && fs.realpathSync(home) === fs.realpathSync(findJdk(env).home) ? undefined : home;
}
