// Spelter in VS Code's Testing view, and in the gutter.
import * as vscode from 'vscode';
import { messageOf, SpelterError } from '../../model/errors';
import { suiteSummary } from '../../model/test-text';
import type { SuiteReport, TestResult } from '../../model/tests';
import { plain } from '../../model/wording';
import type { Progress } from '../engine-protocol';
import type { OpenProject } from '../open-project';
import type { Services } from '../services';
import { TestTree } from './test-tree';

type Needs = Pick<Services, 'projects' | 'jobs' | 'log'>;

interface Choice {
  patterns: string[];
  all: boolean;
  /** Whether the user started this very run, and not a save. */
  isAsked: boolean;
}

/** Lets "Save All" make one run. */
const DEBOUNCE_MS = 200;

export function testingView({ projects, jobs, log }: Needs): vscode.Disposable {
  const controller = vscode.tests.createTestController('spelter', 'Spelter');
  const tree = new TestTree(controller);
  /** Suites may share files and ports, so runs take turns. */
  let queue = Promise.resolve();

  async function showKnown(): Promise<void> {
    tree.showProjects(projects.all);
    if (!vscode.workspace.isTrusted) return;
    // A project that was never built has no suites, and is to cost no thread.
    for (const project of projects.all.filter(({ builds }) => builds.length > 0)) {
      tree.showSuites(project, await project.call('knownSuites', {}), false);
    }
  }

  async function runIn(
    project: OpenProject,
    { patterns, all, isAsked }: Choice,
    run: vscode.TestRun,
    signal: AbortSignal,
  ) {
    const built = await jobs.run(project, { kind: 'build', trigger: isAsked ? 'command' : 'save', signal });
    if (built.outcome === 'stopped') throw built.error;
    if (built.outcome === 'cancelled') return;
    const onProgress = (progress: Progress) => {
      if (progress.kind === 'suite-started')
        tree.suiteItem(project, progress.suite).children.forEach((test) => run.started(test));
      if (progress.kind === 'suite-ended') showResult(project, progress.suite, run);
    };
    const suites = await project.call(
      'test',
      { patterns, all, strategy: project.settings.strategy },
      { signal, onProgress },
    );
    if (suites.length === 0) throw new SpelterError(`No suite was found in ${project.name}.`);
    tree.showSuites(project, suites, patterns.length === 0);
    for (const suite of suites.filter(({ outcome }) => outcome === 'spared')) say(run, plain(suiteSummary(suite)));
  }

  function showResult(project: OpenProject, suite: SuiteReport, run: vscode.TestRun): void {
    const item = tree.suiteItem(project, suite);
    const items = tree.showTests(
      item,
      suite.tests.map(({ name }) => name),
    );
    say(run, [plain(suiteSummary(suite)), ...(suite.output ? [suite.output] : [])].join('\n'), item);
    suite.tests.forEach((test, index) => {
      const own = items[index] ?? item;
      if (test.outcome === 'failed') run.failed(own, messageOfFailure(project, test), test.ms);
      else if (test.outcome === 'passed') run.passed(own, test.ms);
      else run.skipped(own);
    });
    // Otherwise it takes the state of its tests. With one of its own, it would be counted as a test.
    if (items.length === 0) run.passed(item, suite.ms);
  }

  function runOnce(request: vscode.TestRunRequest, token: vscode.CancellationToken, isAll: boolean): Promise<void> {
    return (queue = queue.then(async () => {
      if (token.isCancellationRequested) return;
      const run = controller.createTestRun(request);
      const isAsked = request.continuous !== true;
      const cancellation = new AbortController();
      const listeners = [token, run.token].map((each) => each.onCancellationRequested(() => cancellation.abort()));
      for (const project of await projects.found()) {
        const patterns = request.include ? tree.suitesAmong(request.include, project) : [];
        if (!patterns || cancellation.signal.aborted) continue;
        // Whoever picks a suite means it to run.
        const all = isAll || (patterns.length > 0 && isAsked);
        await runIn(project, { patterns, all, isAsked }, run, cancellation.signal).catch((error: unknown) => {
          if (cancellation.signal.aborted) return;
          say(run, messageOf(error));
          if (isAsked) void log.tell(error);
        });
      }
      for (const listener of listeners) listener.dispose();
      run.end();
    }));
  }

  function runAfterEachSave(request: vscode.TestRunRequest, token: vscode.CancellationToken): void {
    let timer: NodeJS.Timeout | undefined;
    const saves = vscode.workspace.onDidSaveTextDocument(({ uri }) => {
      if (!projects.containing(uri)) return;
      clearTimeout(timer);
      timer = setTimeout(() => void runOnce(request, token, false), DEBOUNCE_MS);
    });
    token.onCancellationRequested(() => {
      clearTimeout(timer);
      saves.dispose();
    });
  }

  const { Run } = vscode.TestRunProfileKind;
  const affected = (request: vscode.TestRunRequest, token: vscode.CancellationToken) =>
    request.continuous ? runAfterEachSave(request, token) : runOnce(request, token, false);
  controller.createRunProfile('Affected suites', Run, affected, true, undefined, true);
  controller.createRunProfile('All suites', Run, (request, token) => runOnce(request, token, true), false);
  return vscode.Disposable.from(
    controller,
    projects.onDidChange(({ aspect }) => {
      if (aspect === 'projects' || aspect === 'history') showKnown().catch((error: unknown) => log.record(error));
    }),
  );
}

function messageOfFailure(
  project: OpenProject,
  { message = 'It failed.', expected, actual, at }: TestResult,
): vscode.TestMessage {
  const shown =
    expected === undefined || actual === undefined
      ? new vscode.TestMessage(message)
      : vscode.TestMessage.diff(message, expected, actual);
  if (at) shown.location = new vscode.Location(project.uriOf(at.path), new vscode.Position(at.line - 1, 0));
  return shown;
}

/** The output is a terminal's. */
function say(run: vscode.TestRun, text: string, item?: vscode.TestItem): void {
  run.appendOutput(`${text.trimEnd()}\n`.replace(/\r?\n/g, '\r\n'), undefined, item);
}
