import path from 'node:path';
import { mapOptionPaths } from '../compilers/options';
import type { Environment } from '../model/project';
import { displayPath } from '../store/layout';
import { namedRoots, withNames } from '../store/named-roots';

interface Setting {
  root: string;
  env: Environment;
  /** The jars and folders whose content is in the setup or on the classpath. */
  hashed: ReadonlySet<string>;
}

/**
 * A compiler's options as one text, which is the same in every checkout, and another for any options that mean
 * something else. Only a jar that is known by its content goes by its bare name.
 */
export function optionsText(options: string[], { root, env, hashed }: Setting): string {
  const spelled = mapOptionPaths(options, (file) => {
    const shown = displayPath(root, file) || '.';
    return path.isAbsolute(shown) && hashed.has(file) && file.endsWith('.jar') ? path.basename(file) : shown;
  });
  let named: ((text: string) => string) | undefined;
  // What lies around the project depends on where the checkout is.
  const roots = () => new Map([...namedRoots(root, env)].filter(([name]) => !name.startsWith('BASE/')));
  return spelled
    .map((option) => (/[\\/$]/.test(option) ? (named ??= withNames(roots()))(option) : option))
    .map((option) => (/^[^\s"]+$/.test(option) ? option : JSON.stringify(option)))
    .join(' ');
}
