import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SpelterError } from '../../model/errors';
import type { BuildReport, VerifyReport } from '../../model/report';
import { questionOf } from '../import';
import { titleOf } from '../importers/build-tools';
import { withAnswer } from '../imports/ask-tool';
import { readImport } from '../imports/records';
import type { LoadedProject } from '../load';
import type { LoadOptions } from '../load-options';
import { compare, type Sides } from './compare';
import { copyProject } from './copy';

/** Has the project's own tool build a clean copy, and lists each class and resource that differs from Spelter's. */
export async function verifyAgainstTool(
  project: LoadedProject,
  options: LoadOptions,
  buildHere: () => Promise<BuildReport>,
  isSame: Sides['isSame'],
): Promise<VerifyReport> {
  const { root, origin, modules } = project;
  const imported = readImport(root, options.env);
  if (imported?.tool !== origin.kind) {
    const basis = origin.kind === 'folders' ? 'its folders' : 'its spelter.json';
    throw new SpelterError(`Spelter builds this project by ${basis}, so there is no build tool to compare with.`);
  }
  const title = titleOf(imported.tool);
  const build = await buildHere();
  if (build.outcome === 'cancelled') return { ok: false, build, differences: [] };

  const top = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-copy-')));
  try {
    const tell = (text: string) => options.onProgress?.(`Building a copy with ${title}${text && `: ${text}`}`);
    tell('');
    const copy = copyProject(root, top, imported, options.env);
    const question = {
      ...questionOf(copy, imported.tool, options),
      // The copy shares the project's git folder, in which `git status` would note the copy's files.
      env: { ...options.env, GIT_OPTIONAL_LOCKS: '0' },
      isRealBuild: true,
      named: modules.map(({ name }) => name),
      onDemand: imported.onDemand,
      staysWarm: false,
      onProgress: tell,
    };
    const { differences, compared } = await withAnswer(imported.tool, question, ({ calls }) =>
      compare(calls, { root, copy, title, modules, build, isSame }),
    );
    return {
      ok: build.ok && differences.length === 0,
      build,
      differences,
      against: { tool: imported.tool, title, compared },
    };
  } finally {
    fs.rmSync(top, { recursive: true, force: true, maxRetries: 3 });
  }
}
