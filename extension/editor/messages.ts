import type { Diagnostic, Severity } from '../model/diagnostic';
import { count, duration } from '../model/wording';
import type { BuildDigest, Progress } from './engine-protocol';

export function countOf(diagnostics: Diagnostic[], severity: Severity): number {
  return diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
}

export function verdictText({ outcome, ms, headline }: BuildDigest): string {
  return `Build ${outcome} ${outcome === 'succeeded' ? 'in' : 'after'} ${duration(ms)}. ${headline}`;
}

/** Nothing, for an event that says nothing of how far a build is. */
export function progressText(progress: Progress): string | undefined {
  switch (progress.kind) {
    case 'loading':
      return progress.text;
    case 'waiting-for-lock':
      return 'waiting for another build';
    case 'downloading':
      return `downloading ${progress.file}`;
    case 'stalled':
      return `waiting for ${progress.code}`;
    case 'wave':
      return `${progress.module}, wave ${progress.wave}: ${count(progress.sources, 'source')}`;
    default:
      return undefined;
  }
}

/** In the form that terminals and the log turn into a link. */
export function diagnosticText({ path, line, range, severity, message }: Diagnostic): string {
  const place = [path, line, range?.startColumn].filter(Boolean).join(':');
  return `${place && `${place}: `}${severity}: ${message}`;
}

/** Notifications turn `[text](command:…)` into a link, and labels turn `$(name)` into an icon. Users' text must not. */
export function inert(text: string): string {
  return text.replaceAll('](', ']\u200b(').replaceAll('$(', '$\u200b(');
}

/** For a tooltip. `appendText` would make every space unbreakable. */
export function markdownText(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&');
}
