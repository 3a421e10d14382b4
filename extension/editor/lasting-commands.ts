import * as vscode from 'vscode';

/** Far more than the rows that a view holds. */
const KEPT = 2000;

/**
 * VS Code forgets the arguments of a row's command as soon as its view starts to redraw, and a click on the row that is
 * still on show then fails. So each row gets a command of its own, which needs none.
 */
export class LastingCommands implements vscode.Disposable {
  private readonly registered = new Map<string, { id: string; registration: vscode.Disposable }>();
  private made = 0;

  constructor(private readonly prefix: string) {}

  of({ command, arguments: values = [], ...rest }: vscode.Command): vscode.Command {
    const key = JSON.stringify([command, values]);
    const entry = this.registered.get(key) ?? this.register(command, values);
    this.registered.delete(key);
    this.registered.set(key, entry);
    for (const [oldest, { registration }] of this.registered) {
      if (this.registered.size <= KEPT) break;
      registration.dispose();
      this.registered.delete(oldest);
    }
    return { ...rest, command: entry.id };
  }

  dispose(): void {
    for (const { registration } of this.registered.values()) registration.dispose();
  }

  private register(command: string, values: unknown[]) {
    // The underscore keeps it out of the list of keyboard shortcuts.
    const id = `_${this.prefix}.${++this.made}`;
    const registration = vscode.commands.registerCommand(id, () => vscode.commands.executeCommand(command, ...values));
    return { id, registration };
  }
}
