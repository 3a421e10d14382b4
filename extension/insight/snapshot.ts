import type { Advice } from '../model/advice';
import { getOrCreate } from '../model/collections';
import type { Records } from '../model/records';
import type { BuildReport, BuildSummary } from '../model/report';
import type { External, Source } from '../model/source';
import { adviceOnRecords } from './advice/advice';
import { causesOf } from './causes';
import { cite } from './views/why';

/** A project's records as one piece of text that is fit to share: gzipped JSON, in base64. */
export async function encodeSnapshot(records: Records, root: string): Promise<string> {
  const builds = records.builds().flatMap((summary) => {
    const report = records.build(summary.id);
    return report ? [{ summary, report }] : [];
  });
  const snapshot: Snapshot = {
    summaries: builds.map(({ summary }) => summary),
    reports: builds.map(({ report }) => sharedReport(report)),
    modules: (await records.analysis()).modules.map(({ name, upstream, sources, externals, times }) => ({
      name,
      upstream,
      sources: [...sources.values()].map((source) => ({ ...source, products: [], diagnostics: [] })),
      externals: [...externals],
      times: times && [...times],
    })),
    advice: (await adviceOnRecords(records)).flatMap((piece) =>
      piece.isDismissed ? [] : { ...piece, fix: undefined },
    ),
    cited: citedLines(
      builds.map(({ report }) => report),
      records,
    ),
  };
  const hide = hiderOfPaths(root);
  const json = JSON.stringify(snapshot, (_, value: unknown) => (typeof value === 'string' ? hide(value) : value));
  const bytes = new Uint8Array(
    await new Response(new Blob([json]).stream().pipeThrough(new CompressionStream('gzip'))).arrayBuffer(),
  );
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

export async function decodeSnapshot(encoded: string): Promise<Records> {
  const bytes = Uint8Array.from(atob(encoded), (char) => char.charCodeAt(0));
  const {
    summaries,
    reports,
    modules,
    cited,
    advice = [],
  } = (await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json()) as Snapshot;
  const analysis = {
    modules: modules.map(({ sources, externals, times, ...module }) => ({
      ...module,
      sources: new Map(sources.map((source) => [source.path, source])),
      externals: new Map(externals),
      times: times && new Map(times),
    })),
  };
  const texts = new Map<string, (string | undefined)[]>();
  for (const { path, line, text } of cited) getOrCreate(texts, path, () => [])[line - 1] = text;
  return {
    analysis: () => Promise.resolve(analysis),
    builds: () => summaries,
    build: (id) => reports.find((report) => report.id === id),
    lines: (path) => texts.get(path),
    churn: () => Promise.resolve(undefined),
    dismissed: () => [],
    advice,
  };
}

/**
 * Takes the writer's machine out of a text. A path inside the project becomes relative, and any other keeps only its
 * file name, under a number that stands for its folder.
 */
export function hiderOfPaths(root: string): (text: string) => string {
  const folders = new Map<string, number>();
  const hidden = (path: string) => {
    const cut = Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\'));
    return `outside-${getOrCreate(folders, path.slice(0, cut), () => folders.size + 1)}/${path.slice(cut + 1)}`;
  };
  const roots = [root, root.replaceAll('\\', '/')].flatMap((spelling) => [`${spelling}/`, `${spelling}\\`]);
  return (text) => {
    if (!text.includes('/') && !text.includes('\\')) return text;
    const relative = roots.reduce((rest, prefix) => rest.replaceAll(prefix, ''), text);
    return WHOLE_PATH.test(relative) ? hidden(relative) : relative.replace(PATH_IN_TEXT, hidden);
  };
}

/** A text that is one path may hold spaces. Within other text, a space ends a path unless another folder follows. */
const WHOLE_PATH = /^(?:[A-Za-z]:[\\/]|\\\\|\/)[^\n:;]*\.(?:java|scala|sc|jar|class)$/;
const PATH_IN_TEXT =
  /(?<=^|[\s=:;,'"`(]|file:\/\/)(?:[A-Za-z]:[\\/]|\/)(?:[^\s/\\:;,'"`*]+(?: [^\s/\\:;,'"`-][^\s/\\:;,'"`]*)?[\\/])+[^\s/\\:;,'"`)]*/g;

interface Snapshot {
  summaries: BuildSummary[];
  reports: BuildReport[];
  modules: {
    name: string;
    upstream: string[];
    sources: Source[];
    externals: [string, External][];
    times?: [string, number][];
  }[];
  advice?: Advice[];
  cited: { path: string; line: number; text: string }[];
}

/** A quick fix and an explanation quote the source, and the explorer shows neither. Nor does it show warnings' text. */
function sharedReport(report: BuildReport): BuildReport {
  return {
    ...report,
    modules: report.modules.map((module) => ({ ...module, output: '', classpath: [] })),
    diagnostics: report.diagnostics.map(({ severity, path, line, message }) => ({
      severity,
      path,
      line,
      message: severity === 'error' ? message : '',
    })),
  };
}

function citedLines(reports: BuildReport[], records: Records): Snapshot['cited'] {
  const texts = new Map<string, readonly (string | undefined)[]>();
  const linesOf = (path: string) => getOrCreate(texts, path, () => records.lines(path) ?? []);
  const cited = new Map<string, Snapshot['cited'][number]>();
  for (const { path, reasons } of reports.flatMap((report) => causesOf(report).compilations)) {
    for (const { line, text } of reasons.flatMap((reason) => cite(path, reason, linesOf) ?? []))
      cited.set(`${line} ${path}`, { path, line, text });
  }
  return [...cited.values()];
}
