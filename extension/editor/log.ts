import * as vscode from 'vscode';
import { messageOf, SpelterError } from '../model/errors';
import { inert } from './messages';

/** The log channel, and the one way in which a failure reaches the user. */
export class Log implements vscode.Disposable {
  readonly channel = vscode.window.createOutputChannel('Spelter', { log: true });

  /** For a failure that the user didn't ask for, and that a view shows in its own way. */
  record(error: unknown): void {
    const fault = error instanceof Error && !(error instanceof SpelterError);
    this.channel.error(fault ? (error.stack ?? error.message) : messageOf(error));
  }

  /** One message, without a stack trace. */
  async tell(error: unknown): Promise<void> {
    const message = messageOf(error);
    if (error instanceof SpelterError) {
      await vscode.window.showErrorMessage(inert(message));
    } else if (await vscode.window.showErrorMessage(inert(`Spelter failed unexpectedly: ${message}`), 'Show Log')) {
      this.channel.show();
    }
  }

  dispose(): void {
    this.channel.dispose();
  }
}
