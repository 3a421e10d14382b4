import { classNameOf, decodeOperators } from '../../model/class-names';
import { parseInput, type Expansion, type Input, type SharedCode } from '../../model/compile-time';
import type { Invalidation, Reason } from '../../model/reason';
import type { Source } from '../../model/source';
import { parseMethod } from '../code-reachability';
import type { Graph } from '../graph';
import type { ModuleFacts, Stages } from '../stages';

/**
 * A source is compiled again when something has changed that a macro, a processor, a plugin or the optimiser read for
 * it.
 */
export function readersOfChangedInputs(event: Stages['input'], { graph, sharedCode }: ModuleFacts): Invalidation[] {
  const reasonsOf = (code: Pick<Expansion, 'by' | 'inputs'> & { line?: number }): Reason[] => {
    const input = [...event.code.from(code.inputs)].find((each) => event.changed.has(each));
    return input === undefined ? [] : [reasonFor(input, code.by, code.line ?? 0, event)];
  };
  return [
    ...[...graph.expandingSources()].flatMap(({ path, expansions = [] }) =>
      expansions.flatMap(reasonsOf).map((reason) => ({ source: path, reason })),
    ),
    ...sharedCode.flatMap((code) =>
      reasonsOf(code).flatMap((reason) => sourcesOf(code, graph).map(({ path }) => ({ source: path, reason }))),
    ),
  ];
}

/** A processor works on the sources that it was seen to take. A plugin, or Lombok, may work on any. */
function sourcesOf({ by, language, conduct }: SharedCode, graph: Graph): Source[] {
  const all = [...graph.sources.values()].filter((source) => source.language === language);
  const inputs = all.filter(({ processing }) => processing?.seenBy.includes(by));
  return inputs.length === 0 || conduct?.listsRoots ? all : inputs;
}

function reasonFor(input: Input, by: string, line: number, { originOf }: Stages['input']): Reason {
  const { kind, subject } = parseInput(input);
  const origin = originOf(input);
  switch (kind) {
    case 'file':
    case 'folder':
    case 'variable':
      return { kind: 'read-changed-input', by, what: kind, name: subject, line };
    case 'resource':
      return { kind: 'processed-resource-changed', resource: subject, by, line };
    case 'header':
    case 'interface':
    case 'type':
    case 'text':
    case 'package':
      return { kind: 'inspected-changed-class', className: subject, origin, by, line };
    case 'library':
      return { kind: 'ran-changed-code', className: origin.path, origin, by, line };
    case 'libraries':
      return { kind: 'copied-changed-body', className: origin.path, origin };
    case 'run':
    case 'copy': {
      const { owner, name } = parseMethod(subject);
      const cause = { className: classNameOf(owner), origin, method: name === '*' ? undefined : decodeOperators(name) };
      return kind === 'run'
        ? { kind: 'ran-changed-code', ...cause, by, line }
        : { kind: 'copied-changed-body', ...cause };
    }
  }
}
