import type { Files } from '../support/project-files';
import type { Outcome } from './trial';

/** A history in the format of test/scenarios, with each step expecting what a clean build gave. */
export function scenarioOf(steps: (Outcome & { files: Files })[]) {
  const lines = ['Found by the differential test.', ...steps.at(-1)!.differences.map((text) => text.split('\n')[0])];
  let before: Files = {};
  for (const { files, compiles, errors } of steps) {
    const deleted = Object.keys(before).filter((file) => files[file] === undefined);
    if (deleted.length > 0) lines.push(`> delete ${deleted.join(' ')}`);
    for (const [file, text] of Object.entries(files))
      if (text !== before[file]) lines.push(`-- ${file} --`, text.trimEnd());
    // Which of several errors comes first is not part of the promise, so the step names a message only if it is alone.
    lines.push(
      compiles ? '> builds' : `> fails ${errors.length === 1 ? errors[0].split('\n')[0].replace(/^\S+ /, '') : ':'}`,
    );
    before = files;
  }
  return `${[...lines, '> verifies'].join('\n')}\n`;
}
