import type { CompilerCall } from './importer';

/** Zinc's setting. Unless it is `Mixed`, the compiler that goes first doesn't see the other language's sources. */
export type CompileOrder = 'Mixed' | 'JavaThenScala' | 'ScalaThenJava';

export function inOrder(order: CompileOrder, call: CompilerCall): CompilerCall[] {
  if (order === 'Mixed') return [call];
  const [first, second] = order === 'JavaThenScala' ? ['java', 'scala'] : ['scala', 'java'];
  return [
    { ...without(second, call), label: first },
    { ...without(first, call), name: `${call.name}-${second}`, resources: [] },
  ];
}

function without(language: string, call: CompilerCall): CompilerCall {
  const sources = call.sources
    .filter(({ folder }) => !folder.endsWith(`.${language}`))
    .map((set) => ({ ...set, excludes: [...(set.excludes ?? []), `**/*.${language}`] }));
  return { ...call, sources };
}
