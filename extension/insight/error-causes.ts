import type { Diagnostic } from '../model/diagnostic';
import { isChangeReason, isEditReason, lineOfReason } from '../model/reason-text';
import type { BuildReport } from '../model/report';
import { causesOf, chainTo, changesOf, namesInReason } from './causes';
import { describeClassChange } from './change-text';
import { citationOf } from './declaration';
import type { Selection } from './questions';

/** The change that brought an error's source into the build. */
export interface ErrorCause {
  /** A clause, such as `` `Money.plus` changed its return type ``. */
  text: string;
  change: Selection;
  /** The edited source or the library behind it, if the change only followed from that. */
  root?: string;
}

/** Nothing for an error in a source that was itself edited, or that no change to a class made stale. */
export function causeOfError(
  build: BuildReport,
  { path, line, message }: Diagnostic,
  lines: readonly (string | undefined)[],
): ErrorCause | undefined {
  const causes = causesOf(build);
  const compilations = causes.byPath.get(path) ?? [];
  const last = compilations.at(-1);
  if (!last) return undefined;
  const isEdited = last.reasons.some(isEditReason);
  // A reason cites the first use only, and an error may be at any.
  const spells = (text: string | undefined, name: string) => citationOf([text], 1, [name]) !== undefined;
  const [best] = last.reasons
    .filter(isChangeReason)
    .flatMap((reason) => {
      const names = namesInReason(reason);
      return (names.length > 0 ? names : [undefined]).map((name) => {
        const isNamed = (text: string | undefined) => Number(name !== undefined && spells(text, name));
        const evidence = 4 * isNamed(message) + 2 * isNamed(lines[line - 1]) + Number(lineOfReason(reason) === line);
        return { reason, name, evidence };
      });
    })
    .sort((a, b) => b.evidence - a.evidence);
  if (!best || (isEdited && best.evidence === 0)) return undefined;

  const { className, origin } = best.reason;
  const { name } = best;
  const changes = changesOf(build).filter((change) => change.className === className);
  const change = changes.find(({ names }) => names.some((moved) => moved.name === name)) ?? changes[0];
  if (!change) return undefined;
  const [changed] = causes.byPath.get(origin.path) ?? [];
  const [first] = changed ? chainTo(changed, causes) : [];
  const root = first?.cause.outside?.path ?? first?.compilation.path;
  return {
    text: describeClassChange(change, name === undefined ? [] : [name]),
    change:
      name === undefined
        ? { kind: 'class', path: origin.path, className }
        : { kind: 'name', path: origin.path, className, name },
    ...(root !== undefined && root !== origin.path && { root }),
  };
}
