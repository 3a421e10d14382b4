import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { withHomeExpanded } from '../model/environment';
import { STRATEGIES, type Environment, type Strategy } from '../model/project';
import { withRemoteCache } from './remote-cache-settings';

export interface EditorSettings {
  env: Environment;
  /** Absent where the project decides. */
  strategy?: Strategy;
  buildOnSave: boolean;
  codeLens: boolean;
  estimate: boolean;
  warmUp: boolean;
}

export function settingsOf(folder: vscode.Uri): EditorSettings {
  const settings = vscode.workspace.getConfiguration('spelter', folder);
  const javaHome = settings.get<unknown>('javaHome');
  const env = withRemoteCache(
    withHomeExpanded(process.env),
    settings.get('remoteCache'),
    settings.get('remoteCacheWrite'),
  );
  // VS Code applies its own proxy only on the extension host's main thread.
  const http = vscode.workspace.getConfiguration('http');
  const [proxy, direct] = [http.get('proxy', ''), http.get<string[]>('noProxy', []).join()];
  if (proxy) Object.assign(env, { http_proxy: proxy, https_proxy: proxy }, direct && { no_proxy: direct });
  if (typeof javaHome === 'string' && javaHome !== '') {
    env.JAVA_HOME = path.resolve(folder.fsPath, javaHome.replace(/^~(?=$|[/\\])/, os.homedir()));
  }
  return {
    env,
    strategy: STRATEGIES.find((strategy) => strategy === settings.get('strategy')),
    buildOnSave: settings.get('buildOnSave') === true,
    codeLens: settings.get('codeLens') === true,
    estimate: settings.get('estimate') === true,
    warmUp: settings.get('warmUp') === true,
  };
}

/** Flips the value where it is set, since a more specific one would override a change anywhere else. */
export async function toggleSetting(key: 'buildOnSave' | 'codeLens', folder?: vscode.Uri): Promise<boolean> {
  const settings = vscode.workspace.getConfiguration('spelter', folder);
  const value = settings.get(key) !== true;
  const set = settings.inspect(key);
  let target = vscode.ConfigurationTarget.Global;
  if (set?.workspaceValue !== undefined) target = vscode.ConfigurationTarget.Workspace;
  if (set?.workspaceFolderValue !== undefined) target = vscode.ConfigurationTarget.WorkspaceFolder;
  await settings.update(key, value, target);
  return value;
}
