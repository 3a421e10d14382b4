import * as vscode from 'vscode';
import { SpelterError } from '../../model/errors';
import { capitalised, count } from '../../model/wording';
import { titleOf } from '../../project/importers/build-tools';
import type { OpenProject } from '../open-project';
import type { Services } from '../services';
import { withProgress } from './progress';

export async function createConfiguration({ log }: Services, project: OpenProject): Promise<void> {
  const written = await withProgress('Writing spelter.json', (options) => project.call('init', {}, options));
  if (!written) return;
  for (const warning of written.warnings) log.channel.warn(warning);
  if (written.warnings.length > 0) log.channel.show(true);
  await vscode.window.showTextDocument(vscode.Uri.file(written.file));
}

export async function importFromTool(_: Services, project: OpenProject): Promise<void> {
  const { tools, current } = await project.call('buildTools', {});
  if (tools.length === 0) throw new SpelterError('There is no build file to import. Spelter: Build needs none.');
  const items = tools.map((tool) => ({
    tool,
    label: capitalised(titleOf(tool)),
    description: tool === current ? 'in use' : '',
  }));
  const chosen =
    items.length === 1
      ? items[0]
      : await vscode.window.showQuickPick(items, { placeHolder: 'Import from which tool?' });
  if (!chosen) return;
  const imported = await withProgress('Spelter', (options) => project.call('import', { tool: chosen.tool }, options));
  if (!imported) return;
  if (imported.origin !== chosen.tool) {
    throw new SpelterError('spelter.json describes the modules. Take "modules" out of it to use a build tool.');
  }
  project.forgetStructure();
  void vscode.window.showInformationMessage(
    `Imported ${count(imported.modules, 'module')} from ${titleOf(chosen.tool)}.`,
  );
}
