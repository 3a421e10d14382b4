// The options that Maven's plugins make of their parameters.
import { type GoalRun, listIn } from './maven-log';

export function javacOptionsOf(run: GoalRun, isTest: boolean): string[] {
  // `testRelease` overrides `release` for tests, and so on.
  const forTests = (name: string) => `test${name.charAt(0).toUpperCase()}${name.slice(1)}`;
  const get = (name: string) => (isTest ? run.parameters.get(forTests(name)) : undefined) ?? run.parameters.get(name);
  const flag = (name: string, option: string) => (get(name) === 'true' ? [option] : []);
  const valued = (name: string, option: string) => (get(name) ? [option, get(name) ?? ''] : []);
  // An old plugin's default is a level that no current JDK accepts.
  const isAncient = /^1\.[1-6]$/.test(get('source') ?? '');
  const level = isAncient ? [] : [...valued('source', '-source'), ...valued('target', '-target')];
  const processors = listIn(run, 'annotationProcessors');
  return [
    ...flag('debug', get('debuglevel') ? `-g:${get('debuglevel') ?? ''}` : '-g'),
    ...(get('release') ? valued('release', '--release') : level),
    ...valued('encoding', '-encoding'),
    ...flag('parameters', '-parameters'),
    ...flag('enablePreview', '--enable-preview'),
    ...flag('showDeprecation', '-deprecation'),
    ...flag('failOnWarning', '-Werror'),
    ...(get('showWarnings') === 'false' && get('showDeprecation') !== 'true' ? ['-nowarn'] : []),
    ...(get('proc') && get('proc') !== 'full' ? [`-proc:${get('proc') ?? ''}`] : []),
    ...(processors.length > 0 ? ['-processor', processors.join(',')] : []),
    ...mappedArguments(get('compilerArguments')),
    ...(get('compilerArgument') ? [get('compilerArgument') ?? ''] : []),
    ...listIn(run, 'compilerArgs'),
  ];
}

/** scala-maven-plugin compiles the Java sources of its module too, with options of its own. */
export function scalaPluginOptionsOf(run: GoalRun, scala: string): { scalac: string[]; javac: string[] } {
  const piped = (name: string) => run.parameters.get(name)?.split('|') ?? [];
  const scalac = [...listIn(run, 'args'), ...piped('addScalacArgs')];
  const release = run.parameters.get('release');
  const takesRelease =
    release && !scala.startsWith('3.0.') && !scalac.some((option) => /^--?(release|target|java-output)/.test(option));
  return {
    scalac: takesRelease ? [...scalac, '-release', release] : scalac,
    javac: [...listIn(run, 'javacArgs'), ...piped('addJavacArgs')],
  };
}

export function scalacPluginsOf(run: GoalRun | undefined): string[] {
  const plugins = run?.parameters.get('compilerPlugins') ?? '';
  return [...plugins.matchAll(/BasicArtifact\(([^,]+),([^,]+),([^,)]+)/g)].map((found) => found.slice(1).join(':'));
}

/** From `{Xlint=null, Akey=value}`. */
function mappedArguments(map: string | undefined): string[] {
  const entries = /^\{(.+)\}$/.exec(map ?? '')?.[1]?.split(', ') ?? [];
  return entries.flatMap((entry) => {
    const [key = '', value = 'null'] = entry.split(/=(.*)/);
    const option = key.startsWith('-') ? key : `-${key}`;
    if (value === 'null' || value === '') return [option];
    return option.startsWith('-A') ? [`${option}=${value}`] : [option, value];
  });
}
