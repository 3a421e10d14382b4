// scalac has faults by which a class file reads differently from its source. Then an error is false, though nothing is stale.
import { hasMark, type ClassApi, type NameHash } from '../model/api';
import { ownerOf, simpleNameOf } from '../model/class-names';
import { closure } from '../model/collections';
import type { Passage } from '../model/declarations';
import type { Diagnostic } from '../model/diagnostic';
import type { Source } from '../model/source';
import type { DeclaredChange } from './declared-changes';
import type { Graph } from './graph';
import { mentions, simpleNamesIn } from './mentions';
import type { FailedWave } from './stages';

/** Which symbol is completed first depends on which come from class files. */
const ABOUT_LOADING = /cyclic|class ?file|class ?path|bad symbolic reference|tasty|crashed/i;

/** Whether nothing in the wave accounts for the error, as when code fails that is as it was and uses nothing new. */
export function isUnexplained(error: Diagnostic, changes: DeclaredChange[], wave: FailedWave, graph: Graph): boolean {
  const passage = passageAt(error, wave);
  if (!passage || ABOUT_LOADING.test(error.message)) return true;
  const known = graph.sources.get(error.path)?.passages ?? [];
  const imports = wave.touched.get(error.path)?.passages[0];
  if (!wave.onlyEdited.has(error.path) || !known.includes(passage.hash) || known[0] !== imports?.hash) return false;
  // A class can fail for any member that it has or lacks.
  const isClass = wave.declarations.get(error.path)?.some(({ line, kind }) => line === passage.line && kind === 'type');
  return !changes.some(
    ({ names, hasImplicits }) => hasImplicits || [...names].some((name) => isClass === true || passage.names.has(name)),
  );
}

/**
 * The dependencies from which the code in error takes something that a class file holds in another form than a source:
 * code to expand, an opaque or a match type, or a class that belongs to an instance.
 */
export function intricateSourcesUsedByErrors(
  changes: DeclaredChange[],
  wave: FailedWave,
  dependencies: Source[],
  graph: Graph,
): Source[] {
  const scala = dependencies.filter(({ language }) => language === 'scala');
  const intricate = new Map(
    scala.map((source) => [source, source.classes.flatMap((api) => intricateNamesOf(api, graph))]),
  );
  const types = new Set([...intricate.values()].flat());
  const rests = (member: NameHash) =>
    [...simpleNamesIn(member)].some((name) => /^\p{Lu}/u.test(name) && types.has(name));
  const used = wave.errors.flatMap((error) => {
    const spelled = namesBehind(error, changes, wave);
    return scala.filter(
      (source) =>
        intricate.get(source)?.some((name) => spelled.has(name)) === true ||
        source.classes.some(({ names }) => names.some((member) => spelled.has(member.name) && rests(member))),
    );
  });
  return [...new Set(used)];
}

/**
 * To scalac 2.13, an `Object` that comes from Java is also `Any`, until a class file holds it. One member may have
 * inferred it from another, so all that infer it are suspects once the code in error names one.
 */
export function sourcesInferringObject(changes: DeclaredChange[], wave: FailedWave, dependencies: Source[]): Source[] {
  const namesOf = ({ language, inferred, classes }: Source) =>
    (language === 'scala' ? classes.flatMap(({ names }) => names) : [])
      .filter((member) => mentions(member, 'Object') && inferred.some(({ name }) => name === member.name))
      .map(({ name }) => name);
  const suspects = dependencies.filter((source) => namesOf(source).length > 0);
  const names = suspects.flatMap(namesOf);
  const isNamed = (error: Diagnostic) => {
    const spelled = namesBehind(error, changes, wave);
    return names.some((name) => spelled.has(name));
  };
  return names.length > 0 && wave.errors.some(isNamed) ? suspects : [];
}

function intricateNamesOf({ name: className, names, placement }: ClassApi, graph: Graph): string[] {
  const simpleName = simpleNameOf(className);
  const around = placement === 'nested' ? graph.lookUp(ownerOf(className))?.api.names : undefined;
  const isInner = around?.some((each) => each.name === simpleName && !each.static && each.scope !== 'bytecode');
  const members = names.filter(
    (member) =>
      (['inline', 'macro', 'match-type'] as const).some((mark) => hasMark(member, mark)) ||
      (hasMark(member, 'type') && member.signatures.some((text) => text.startsWith('opaque '))),
  );
  return [...(isInner ? [simpleName] : []), ...members.map(({ name }) => name)];
}

/** Those of the passage in error, and of the passages of the changed declarations that it names. */
function namesBehind(error: Diagnostic, changes: DeclaredChange[], wave: FailedWave): Set<string> {
  return closure(passageAt(error, wave)?.names ?? [], (name) =>
    changes.some(({ names }) => names.has(name))
      ? [...wave.declarations].flatMap(([path, declared]) =>
          declared.flatMap(({ name: own, line }) =>
            own === name ? [...(passageAt({ path, line }, wave)?.names ?? [])] : [],
          ),
        )
      : [],
  );
}

/** Nothing unless the compiler has typed the source. */
function passageAt({ path, line }: Pick<Diagnostic, 'path' | 'line'>, wave: FailedWave): Passage | undefined {
  return wave.declarations.has(path)
    ? wave.touched.get(path)?.passages.findLast((each) => each.line <= line)
    : undefined;
}
