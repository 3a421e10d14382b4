import * as vscode from 'vscode';
import { SpelterError } from '../model/errors';
import type { Environment } from '../model/project';
import { inert } from './messages';
import { cacheOriginOf } from './remote-cache-settings';

/** Credentials for remote caches. Each is kept under its host, and so can't follow a changed setting to another. */
export class RemoteCacheAccess {
  constructor(private readonly secrets: vscode.SecretStorage) {}

  async withCredentials(env: Environment): Promise<Environment> {
    const origin = cacheOriginOf(env);
    if (origin === undefined) return env;
    // Behind a locked keyring, the build goes on without them.
    const credentials = await Promise.resolve(this.secrets.get(keyOf(origin))).catch(() => undefined);
    return credentials ? { ...env, SPELTER_REMOTE_CACHE_CREDENTIALS: credentials } : env;
  }

  async askFor(env: Environment): Promise<void> {
    const origin = cacheOriginOf(env);
    if (origin === undefined) {
      throw new SpelterError('No remote cache is set. Put its http or https URL in the setting spelter.remoteCache.');
    }
    const typed = await vscode.window.showInputBox({
      title: `Credentials for ${origin}`,
      prompt: 'Type user:password, or a token. Leave it empty to forget them.',
      password: true,
      ignoreFocusOut: true,
    });
    if (typed === undefined) return;
    await (typed === '' ? this.secrets.delete(keyOf(origin)) : this.secrets.store(keyOf(origin), typed));
    void vscode.window.showInformationMessage(
      inert(`${typed === '' ? 'Forgot' : 'Saved'} the credentials for ${origin}.`),
    );
  }
}

function keyOf(origin: string): string {
  return `remote-cache ${origin}`;
}
