import { type ClassApi, HEADER } from '../../model/api';
import { closure, sortedSet } from '../../model/collections';
import { SpelterError } from '../../model/errors';
import type { ProjectAnalysis } from '../../model/source';
import { listOf } from '../../model/wording';
import { suggest } from '../suggest';
import { type Built, jdkLaunch, moduleNamed, previewOptions, runtimeClasspathOf, runtimeJdkOf } from './built-module';
import type { Launch } from './launch';

const ROOTS = /^(java\.lang\.Object|scala\.Any(Ref)?)$/;
const MAIN = /^(?!private).*\bvoid main\((java\.lang\.String(\[\]|\.\.\.)[^,]*)?\)/;

export interface MainClass {
  module: string;
  name: string;
  /** A module upstream has the class too, as when javac compiles it again for tests that are patched in. */
  isCopy?: true;
}

/**
 * No compiler reports a `main` that a Java class inherits. Such a class counts if it is `named` in full, or if it has
 * that method from the project's own classes and nothing else can be run.
 */
export function mainClassesOf({ modules }: ProjectAnalysis, named?: string): MainClass[] {
  const mains = (isInheritor: (api: ClassApi) => boolean) =>
    modules.flatMap(({ name: module, sources }) => {
      const names = [...sources.values()].flatMap(({ mainClasses, classes }) => [
        ...mainClasses,
        ...classes.filter((api) => api.placement === 'top-level' && isInheritor(api)).map(({ name }) => name),
      ]);
      return sortedSet(names).map((name) => ({ module, name }));
    });
  const found = mains(({ name, parents }) => name === named && parents.some((parent) => !ROOTS.test(parent)));
  if (found.length > 0) {
    const upstreamOf = (module: string) => modules.find(({ name }) => name === module)?.upstream ?? [];
    const isCopy = (main: MainClass) =>
      found.some(({ module, name }) => name === main.name && upstreamOf(main.module).includes(module));
    return found.map((main) => (isCopy(main) ? { ...main, isCopy: true } : main));
  }
  const classes = new Map(
    modules.flatMap(({ sources }) =>
      [...sources.values()].flatMap(({ classes }) => classes.map((api) => [api.name, api] as const)),
    ),
  );
  return mains((api) => inheritsMain(api, classes));
}

/** Those that the user could mean by a full name or its end. Without a name, all. */
export function mainClassesCalled(all: MainClass[], typed: string | undefined): MainClass[] {
  if (typed === undefined) return all;
  const exact = all.filter(({ name }) => name === typed);
  return exact.length > 0
    ? exact
    : all.filter(({ name }) => name.replaceAll('$', '.').endsWith(`.${typed}`) || name.replaceAll('$', '.') === typed);
}

export function chooseMainClass(all: MainClass[], typed: string | undefined): MainClass {
  const called = mainClassesCalled(all, typed);
  const [main, ...rivals] = called.every(({ isCopy }) => isCopy) ? called : called.filter(({ isCopy }) => !isCopy);
  if (all.length === 0) throw new SpelterError('There is nothing to run, as no class has a main method.');
  if (!main) {
    const names = all.map(({ name }) => (typed?.includes('.') ? name : name.slice(name.lastIndexOf('.') + 1)));
    throw new SpelterError(`There is no main class "${typed ?? ''}". ${suggest(typed ?? '', names)}`);
  }
  if (rivals.length === 0) return main;
  const choices = [main, ...rivals].map(({ name, module }) => `${name} (in ${module})`);
  throw new SpelterError(
    `There are several main classes: ${listOf(choices, 20)}. Name one, or its module with --module.`,
  );
}

export function runLaunch(built: Built, main: MainClass, args: string[], jvmOptions: string[] = []): Launch {
  const module = moduleNamed(built.project, main.module);
  const classpath = runtimeClasspathOf(built, main.module);
  return jdkLaunch(built, module, runtimeJdkOf(built, module), 'java', [
    ...previewOptions(module),
    ...jvmOptions,
    '-cp',
    { classpath },
    main.name,
    ...args,
  ]);
}

function inheritsMain(api: ClassApi, classes: ReadonlyMap<string, ClassApi>): boolean {
  const declares = ({ names }: ClassApi, name: string, signature: RegExp) =>
    names.some((each) => each.name === name && each.signatures.some((text) => signature.test(text)));
  if (api.language !== 'java' || declares(api, HEADER, /\b(abstract|interface)\b/)) return false;
  const ancestors = [...closure(api.parents, (name) => classes.get(name)?.parents ?? [])];
  return ancestors.flatMap((name) => classes.get(name) ?? []).some((ancestor) => declares(ancestor, 'main', MAIN));
}
