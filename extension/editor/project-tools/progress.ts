import * as vscode from 'vscode';
import type { CallOptions } from '../engine-protocol';
import { inert, progressText } from '../messages';

/** Shows how a call to the engine's thread is getting on, with a cancel button. Gives nothing if that is pressed. */
export async function withProgress<T>(
  title: string,
  call: (options: CallOptions) => Promise<T>,
): Promise<T | undefined> {
  const options = { location: vscode.ProgressLocation.Notification, title: inert(title), cancellable: true };
  return vscode.window.withProgress(options, async (progress, token) => {
    const controller = new AbortController();
    token.onCancellationRequested(() => controller.abort());
    try {
      return await call({
        signal: controller.signal,
        onProgress: (event) => progress.report({ message: inert(progressText(event) ?? '') }),
      });
    } catch (error) {
      if (controller.signal.aborted) return undefined;
      throw error;
    }
  });
}
