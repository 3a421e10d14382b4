import { getOrCreate } from '../../model/collections';
import type { ChangeReason } from '../../model/reason';
import { isChangeReason } from '../../model/reason-text';
import type { BuildReport } from '../../model/report';
import { causesOf, namesInReason } from '../causes';
import { memoised } from '../collections';

/** For each changed class and each changed name, the sources that it had compiled, with their reasons. */
export const blameOf = memoised((build: BuildReport) => {
  const blame = new Map<string, Map<string, ChangeReason>>();
  for (const { path, reasons } of causesOf(build).compilations) {
    for (const reason of reasons.filter(isChangeReason)) {
      for (const name of [undefined, ...namesInReason(reason)]) {
        const users = getOrCreate(blame, keyOfName(reason.className, name), () => new Map<string, ChangeReason>());
        if (!users.has(path)) users.set(path, reason);
      }
    }
  }
  return blame;
});

/** Without a name, the key of the class. */
export function keyOfName(className: string, name?: string): string {
  return name === undefined ? className : `${className}#${name}`;
}
