import { closure } from '../model/collections';
import { SpelterError } from '../model/errors';
import type { ModuleConfig } from './config-schema';
import { scalaVersionOn } from './jar-coordinates';
import type { LoadOptions } from './load-options';

/**
 * Each of these modules lists all that its build tool gave it. Where following dependencies would bring in more, or
 * another version, as after an exclusion or with a `provided` scope upstream, it is told not to follow them.
 */
export async function withTransitivity(
  listed: Map<string, ModuleConfig>,
  resolve: LoadOptions['resolve'],
): Promise<{ modules: Record<string, ModuleConfig>; warnings: string[] }> {
  const modules: Record<string, ModuleConfig> = {};
  const warnings = new Set<string>();
  for (const [name, module] of listed) {
    const upstream = closure(module.dependsOn ?? [], (other) => listed.get(other)?.dependsOn ?? []);
    const lent = [...upstream].flatMap((other) => listed.get(other) ?? []).flatMap(entriesOf);
    const own = new Set(entriesOf(module));
    const addsNothing = async () => {
      const { dependencies = [] } = module;
      if (dependencies.length === 0) return true;
      const jars = (await resolve?.(dependencies))?.filter((jar) => !scalaVersionOn([jar]));
      return jars?.every((jar) => dependencies.some((coordinates) => isJarOf(coordinates, jar))) ?? false;
    };
    let isSame = false;
    try {
      isSame = (await addsNothing()) && lent.every((entry) => own.has(entry));
    } catch (error) {
      if (!(error instanceof SpelterError)) throw error;
      warnings.add(error.message);
    }
    modules[name] = isSame ? module : { ...module, transitive: false };
  }
  return { modules, warnings: [...warnings] };
}

/** Each is marked with its key, since a module and a jar could have one name. */
function entriesOf(module: ModuleConfig): string[] {
  const keys = ['dependsOn', 'dependencies', 'classpath'] as const;
  return keys.flatMap((key) => module[key]?.map((entry) => `${key} ${entry}`) ?? []);
}

/** By the end of its path, which is the same behind any mirror. */
function isJarOf(coordinates: string, jar: string): boolean {
  const [group = '', name = '', version = ''] = coordinates.split(':');
  return jar.replaceAll('\\', '/').endsWith(`/${group.replaceAll('.', '/')}/${name}/${version}/${name}-${version}.jar`);
}
