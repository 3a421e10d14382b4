import type * as vscode from 'vscode';
import * as z from 'zod';
import { messageOf } from '../../model/errors';
import type { Reply } from './protocol';

export interface Service<Question, Request> {
  questions: z.ZodType<Question>;
  ask(question: Question): Promise<unknown>;
  requests: z.ZodType<Request>;
  serve(request: Request): Promise<void> | void;
  /** Takes the failure of a request. That of a question goes to the page. */
  tell(error: unknown): void;
  /** A page is loaded again when it moves to another window. */
  onReady?(): void;
}

const commonSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('ready') }),
  z.object({ kind: z.literal('ask'), id: z.string(), question: z.unknown() }),
]);

/** The host's end of the talk with a page, for as long as its panel lives. It takes nothing on trust. */
export class Channel<Question, Request, Notice> {
  /** The notices for a page that is still loading. */
  private held?: Notice[] = [];
  private webview?: vscode.Webview;

  constructor(
    panel: vscode.WebviewPanel,
    private readonly service: Service<Question, Request>,
  ) {
    this.webview = panel.webview;
    const listener = panel.webview.onDidReceiveMessage((message) => {
      this.receive(message).catch((error: unknown) => service.tell(error));
    });
    panel.onDidDispose(() => {
      this.webview = undefined;
      listener.dispose();
    });
  }

  notify(notice: Notice): void {
    if (this.held) this.held.push(notice);
    else this.post(notice);
  }

  private async receive(message: unknown): Promise<void> {
    const common = commonSchema.safeParse(message).data;
    if (!common) return this.service.serve(this.service.requests.parse(message));
    if (common.kind === 'ask') this.post(await this.replyTo(common.id, common.question));
    else this.ready();
  }

  private ready(): void {
    for (const notice of this.held ?? []) this.post(notice);
    this.held = undefined;
    this.service.onReady?.();
  }

  private async replyTo(id: string, asked: unknown): Promise<Reply> {
    const { success, data, error } = this.service.questions.safeParse(asked);
    if (!success) return { kind: 'failure', id, message: `The request was refused. ${z.prettifyError(error)}` };
    try {
      return { kind: 'answer', id, answer: await this.service.ask(data) };
    } catch (failure) {
      return { kind: 'failure', id, message: messageOf(failure) };
    }
  }

  private post(message: Notice | Reply): void {
    void this.webview?.postMessage(message);
  }
}
