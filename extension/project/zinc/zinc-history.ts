import fs from 'node:fs';
import path from 'node:path';
import { SpelterError } from '../../model/errors';
import type { BuildReport } from '../../model/report';
import type { ProjectAnalysis } from '../../model/source';
import { statusAt } from '../../store/stamps';
import { isFolder } from '../folders';
import { compareModule, type Snapshot, tellsWhatWasCompiled } from './compare';
import { findAnalyses, moduleNameOf } from './find-analyses';
import { readZincAnalysis } from './read-analysis';
import { analysisOfZinc, type ZincModule } from './to-analysis';

const KEPT_BUILDS = 50;
const INFERRED = {
  first: "This is Zinc's analysis as it was first read, shown as one build. Zinc keeps no history.",
  reasons:
    "The hashes, and which sources were compiled, are from Zinc's analysis. The waves and the reasons are inferred by its rules.",
  sources:
    "The hashes and the edited sources are from Zinc's analysis. Which other sources were compiled, the waves and the reasons are inferred by its rules.",
};

/** The builds of another tool, as told by the analyses that it leaves. Each reading that differs is one more build. */
export class ZincHistory {
  analysis: ProjectAnalysis = { modules: [] };
  modules: (ZincModule & { file: string; stamp: string })[] = [];
  /** Newest first. */
  builds: BuildReport[] = [];

  /** `root` is the folder of the build, which Zinc calls `${BASE}`. */
  constructor(readonly root: string) {}

  /** Reads an analysis file, or all under a folder. Gives the build that this shows, if anything changed. */
  read(location: string): BuildReport | undefined {
    const isWhole = isFolder(location);
    const files = isWhole ? findAnalyses(location) : [location];
    if (files.length === 0) {
      throw new SpelterError(
        `There is no Zinc analysis under ${location}. Compile with sbt, Mill or Bloop, or name the file.`,
      );
    }
    const base = isWhole ? location : this.root;
    const named = new Map(files.map((file) => [moduleNameOf(base, file), file]));
    const modules = [...named].map(([found, file]) => {
      // A later copy of one file is the same module, whatever it is called.
      const name = !isWhole && this.modules.length === 1 ? (this.modules[0]?.name ?? found) : found;
      const stamp = stampOf(file);
      const known = this.modules.find((module) => module.file === file && module.stamp === stamp);
      return known ?? { name, file, stamp, zinc: readZincAnalysis(file) };
    });
    if (modules.length === this.modules.length && modules.every((module) => this.modules.includes(module)))
      return undefined;

    const before = snapshotsOf(this.modules, this.analysis);
    this.modules = modules;
    this.analysis = analysisOfZinc(this.root, modules);
    const build = this.buildSince(before);
    this.builds = [build, ...this.builds].slice(0, KEPT_BUILDS);
    return build;
  }

  private buildSince(before: Map<string, Snapshot>): BuildReport {
    const after = snapshotsOf(this.modules, this.analysis);
    const isTold = this.modules.every(({ zinc }) => tellsWhatWasCompiled(zinc));
    const written = Math.max(
      ...this.modules.map(({ file }) => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0),
    );
    return {
      id: (this.builds[0]?.id ?? 0) + 1,
      startedAt: new Date(written).toISOString(),
      ms: 0,
      trigger: 'terminal',
      strategy: 'name-hashing',
      ok: true,
      outcome: 'succeeded',
      modules: [...after].map(([name, snapshot]) => compareModule(this.root, before.get(name), snapshot)),
      diagnostics: [],
      inferred: before.size === 0 ? INFERRED.first : isTold ? INFERRED.reasons : INFERRED.sources,
    };
  }
}

function snapshotsOf(modules: ZincModule[], { modules: analyses }: ProjectAnalysis): Map<string, Snapshot> {
  const byName = new Map(modules.map(({ name, zinc }) => [name, zinc]));
  return new Map(
    analyses.flatMap((analysis) => {
      const zinc = byName.get(analysis.name);
      return zinc ? [[analysis.name, { zinc, analysis }] as const] : [];
    }),
  );
}

/** Changes when any analysis at a location does. */
export function stampOfAnalyses(location: string): string {
  return (isFolder(location) ? findAnalyses(location) : [location]).map(stampOf).join();
}

function stampOf(file: string): string {
  return `${path.resolve(file)} ${statusAt(file)}`;
}
