import { headlineOf } from '../../insight/headline';
import { nameCostsOf } from '../../insight/impact';
import type { BuildReport } from '../../model/report';
import { count, mention } from '../../model/wording';
import { portablePath } from '../../project/paths';
import type { ZincHistory } from '../../project/zinc/zinc-history';
import { moduleSummary } from './build-summary';
import { costliestNames } from './name-costs';
import { type Output, type Span, styled } from './output';

const LISTED_HASHES = 30;

export function describeZincAnalysis({ root, modules, analysis }: ZincHistory, output: Output): Span[] {
  return [
    ...modules.map(({ name, file, zinc }) => [
      styled('bold', name),
      `: ${count(zinc.stamps.sources.size, 'source')}, ${count(zinc.internal.size, 'class', 'classes')}, Scala ${zinc.scalaVersion}`,
      styled('dim', `  ${portablePath(root, file)} (${zinc.format})`),
    ]),
    ...costliestNames(nameCostsOf(analysis), output),
  ];
}

export function describeZincBuild(report: BuildReport, output: Output): Span[] {
  const changes = report.modules.flatMap(({ waves }) => waves.flatMap((wave) => wave.changes));
  const hashes = changes.flatMap(({ className, names }) =>
    names.map(({ name, scope, before, after }) => [
      `  ${before?.hash ?? '(absent)'} -> ${after?.hash ?? '(absent)'}  `,
      output.sentence(mention(className, name)),
      scope === 'regular' ? '' : styled('dim', ` (${scope})`),
    ]),
  );
  return [
    ...report.modules.flatMap((module) => moduleSummary(module, output, false)),
    ...(hashes.length > 0 ? [`${count(hashes.length, 'name hash', 'name hashes')} changed:`] : []),
    ...hashes.slice(0, LISTED_HASHES),
    ...(hashes.length > LISTED_HASHES ? [styled('dim', '  --json has them all.')] : []),
    output.sentence(headlineOf(report)),
    ...(report.inferred ? [styled('dim', report.inferred)] : []),
  ];
}

export function zincAnalysisJson({ root, modules, analysis }: ZincHistory): object {
  return {
    modules: analysis.modules.map(({ name, upstream, sources }) => {
      const { file = '', zinc } = modules.find((module) => module.name === name) ?? {};
      return {
        name,
        file: portablePath(root, file),
        format: zinc?.format,
        scala: zinc?.scalaVersion,
        upstream,
        sources: [...sources.values()].map(({ path, classes, refers, inherits, names }) => ({
          path,
          classes: classes.map((api) => ({
            name: api.name,
            names: api.names.map(({ name, scope, hash }) => ({ name, scope, hash })),
          })),
          refers,
          inherits,
          names,
        })),
      };
    }),
  };
}
