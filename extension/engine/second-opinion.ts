import { SourceTexts } from '../compilers/source-text';
import { spellingOf } from '../compilers/spelling';
import type { Declaration } from '../model/declarations';
import type { Source, Spelling } from '../model/source';
import type { ModuleBuild } from './context';
import type { Plan } from './plan';
import { ProjectClasses } from './project-classes';
import { askRules } from './stages';
import { runWave, type WaveResult } from './wave';

/**
 * Runs a wave. If it fails, its errors go out at once, and it is run again with the sources whose class files could be
 * to blame. The retries together compile no more sources than the module has.
 */
export async function runWithSecondOpinion(build: ModuleBuild, plan: Plan, deleted: Source[]): Promise<WaveResult> {
  const { context, module, toolchain, scan, record } = build;
  let result = await runWave(build, plan);
  let budget = scan.sources.size;
  while (!result.ok) {
    const errors = result.diagnostics.filter(({ severity }) => severity === 'error');
    if (budget === scan.sources.size) context.emit({ kind: 'errors', module: module.name, diagnostics: errors });
    if (result.syntaxError || plan.isWholeModule) return result;
    const { declarations } = result;
    const edited = plan.entries().filter(({ reasons }) => reasons.every(({ kind }) => kind === 'edited'));
    const failure = {
      touched: spellingsOf([...plan.sources(), ...deleted.map(({ path }) => path)], declarations, build),
      declarations: new Map([...declarations, ...deleted.map(({ path }): [string, Declaration[]] => [path, []])]),
      onlyEdited: new Set(edited.map(({ path }) => path)),
      errors,
      observations: result.observations,
      index: new ProjectClasses(build, toolchain.classpath),
    };
    const [stale, others] = [askRules('failure', failure, build), askRules('repeated-failure', failure, build)];
    const [withStale, withAll] = [plan.size + stale.length, plan.size + stale.length + others.length];
    const staleFirst = stale.length > 0 && (others.length === 0 || withStale + withAll <= budget);
    const suspects = staleFirst ? stale : [...stale, ...others];
    const size = plan.size;
    if (size + suspects.length > budget || plan.fill(suspects).size === size) return result;
    budget -= plan.size;
    record.noteOthers(suspects);
    result = await runWave(build, plan);
    // The nearest sources have been tried. Those nearest to them are not suspects.
    if (!staleFirst) break;
  }
  return result;
}

function spellingsOf(
  sources: string[],
  declarations: Map<string, Declaration[]>,
  { scan }: ModuleBuild,
): Map<string, Spelling> {
  const texts = new SourceTexts();
  return new Map(
    sources.map((source) => [source, spellingOf(texts.of(scan.fileOf(source)), declarations.get(source))]),
  );
}
