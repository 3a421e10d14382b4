import type { Diagnostic } from '../../model/diagnostic';
import type { BuildEvent, BuildReport } from '../../model/report';
import { count, stallText } from '../../model/wording';
import type { Context } from '../context';
import { buildSummary } from './build-summary';
import { briefDiagnostic, sourceReader, wholeDiagnostic } from './diagnostics';
import { linesOf, styled } from './output';

/**
 * - `summary`: diagnostics, and what was compiled and why;
 * - `verbose`: every source and every warning too, and what the compilers printed;
 * - `prelude`: for a build that only comes before other work, so on standard error, and only if it did something;
 * - `silent`: progress only, as the caller prints JSON.
 */
export type Detail = 'summary' | 'verbose' | 'prelude' | 'silent';

const WHOLE_WARNINGS = 20;
const BRIEF_WARNINGS = 10;

/** Tells of one build, as it runs and when it ends. */
export class BuildPrinter {
  private readonly shown = new Set<string>();
  private readonly read;

  constructor(
    private readonly context: Context,
    private readonly detail: Detail,
  ) {
    this.read = sourceReader(context.root);
  }

  readonly onEvent = (event: BuildEvent): void => {
    const { progress, err } = this.context;
    switch (event.kind) {
      case 'waiting-for-lock':
        progress.show('Waiting for another build of this project');
        return;
      case 'downloading':
        progress.show(`Downloading ${event.file}`);
        return;
      case 'wave':
        progress.show(`${event.module}: compiling ${count(event.sources, 'source')}`);
        return;
      case 'stalled':
        this.context.warn([stallText(event)]);
        return;
      case 'errors':
        if (this.detail !== 'silent') this.printWhole(event.diagnostics);
        return;
      case 'log':
        if (this.detail === 'verbose') err.lines(linesOf(event.text));
    }
  };

  finish(report: BuildReport): void {
    const { out, err, progress } = this.context;
    progress.clear();
    if (this.detail === 'silent') return;
    if (this.detail === 'prelude' && report.ok && report.id === 0) return;

    const standing = new Set(report.diagnostics.map(keyOf));
    const withdrawn = [...this.shown].filter((key) => !standing.has(key)).length;
    if (withdrawn > 0 && report.outcome !== 'cancelled') {
      const cleared = count(withdrawn, 'error');
      err.line(styled('cyan', `Compiling again, with the sources that could be to blame, cleared ${cleared} above.`));
      // What still stands is said again, so that nobody has to work out which is which.
      this.shown.clear();
    }
    this.printWarnings(report);
    this.printWhole(report.diagnostics.filter(({ severity }) => severity === 'error'));
    const output = this.detail === 'prelude' ? err : out;
    output.lines(buildSummary(report, output, this.detail === 'verbose'));
  }

  /** Those of sources that this build skipped were shown whole before, so they get a line each. */
  private printWarnings(report: BuildReport): void {
    const warnings = report.diagnostics.filter(({ severity }) => severity !== 'error');
    if (this.detail === 'verbose') {
      this.printWhole(warnings);
      return;
    }
    const touched = new Set(
      report.modules.flatMap(({ waves, restored }) => [
        ...restored,
        ...waves.flatMap(({ sources }) => sources.map(({ path }) => path)),
      ]),
    );
    const whole = new Set(warnings.filter(({ path }) => path === '' || touched.has(path)).slice(0, WHOLE_WARNINGS));
    const rest = warnings.filter((warning) => !whole.has(warning));
    // Errors are what matters in a failed build, and must not scroll away.
    const brief = report.ok ? rest.slice(0, BRIEF_WARNINGS) : [];
    const { err, shownPath } = this.context;
    this.printWhole([...whole]);
    err.lines(brief.map((warning) => briefDiagnostic(warning, shownPath)));
    const hidden = rest.length - brief.length;
    if (hidden > 0) err.line(styled('dim', `"spelter build --verbose" shows ${count(hidden, 'more warning')}.`));
  }

  private printWhole(diagnostics: Diagnostic[]): void {
    const fresh = diagnostics.filter((diagnostic) => !this.shown.has(keyOf(diagnostic)));
    for (const diagnostic of fresh) this.shown.add(keyOf(diagnostic));
    const { err, shownPath } = this.context;
    err.lines(fresh.flatMap((diagnostic) => [...wholeDiagnostic(diagnostic, this.read, shownPath), '']));
  }
}

function keyOf({ severity, path, line, range, message }: Diagnostic): string {
  return JSON.stringify([severity, path, line, range?.startColumn, message]);
}
