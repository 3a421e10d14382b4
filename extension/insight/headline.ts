import type { ClassChange } from '../model/api';
import { groupBy, getOrCreate } from '../model/collections';
import type { EditReason } from '../model/reason';
import { describeGeneratorInputs, describeSetupChange, isChangeReason, isEditReason } from '../model/reason-text';
import type { BuildReport } from '../model/report';
import { capitalised, code, count, figure, fileNameOf, listOf, shortNameOf } from '../model/wording';
import { causesOf, changesOf, namesInReason } from './causes';
import { describeClassChange } from './change-text';
import { distinct } from './collections';
import { tallyOf, type Tally } from './tally';

/** One true sentence about a build: its cause, its cost and what it spared. Code stands in backticks. */
export function headlineOf(build: BuildReport): string {
  const tally = tallyOf(build);
  const cause = causeOfBuild(build);
  const effect = effectOf(build, tally);
  const sentence =
    cause === undefined ? effect : `${cause}${build.outcome === 'succeeded' ? ', so' : ', and'} ${effect}`;
  return `${capitalised(sentence)}${build.outcome === 'succeeded' ? sparing(build, tally) : ''}.`;
}

/** What set a build off, as a clause. It names the cause that cost most. */
export function causeOfBuild(build: BuildReport): string | undefined {
  const edits = causesOf(build).compilations.flatMap(({ path, module, reasons }) =>
    reasons.filter(isEditReason).map((reason) => ({ path, module, reason })),
  );
  const wholesale = edits.filter((edit) => !isByHand(edit));
  const [largest] = [...groupBy(wholesale, ({ reason }) => reason.kind).values()].sort((a, b) => b.length - a.length);
  const files = touchedFiles(build, edits);

  if (largest?.[0]) {
    const whole = describeWholesale(
      largest[0].reason,
      largest.length,
      distinct(largest.map(({ module }) => module)),
      build,
    );
    return files === undefined ? whole : `${whole} and ${files}`;
  }
  const change = costliestChange(build, distinct(edits.map(({ path }) => path)).length);
  if (change !== undefined) return change;
  if (files === undefined) return changedLibraries(build) ?? matchedInCache(build);
  const bodiesOnly =
    build.outcome === 'succeeded' && edits.length > 0 && edits.every(({ reason }) => reason.kind === 'edited');
  return bodiesOnly && tallyOf(build).deleted === 0 ? `${files} without changing any signature` : files;
}

/** A library can count as a whole, with no class of it to blame. */
function changedLibraries(build: BuildReport): string | undefined {
  const outside = [...causesOf(build).causeOf.values()].flatMap((cause) => cause.outside ?? []);
  const names = distinct(outside.filter(({ kind }) => kind === 'library').map(({ path }) => code(fileNameOf(path))));
  return names.length === 0 ? undefined : `${listOf(names)} changed`;
}

function matchedInCache(build: BuildReport): string | undefined {
  const [first, ...rest] = build.modules.flatMap((module) => module.restored);
  if (first === undefined || tallyOf(build).compiled > 0) return undefined;
  return `${rest.length === 0 ? code(fileNameOf(first)) : 'everything out of date'} had been compiled like this before`;
}

type Edit = { path: string; reason: EditReason };

function isByHand({ reason }: Edit): boolean {
  return reason.kind === 'edited' || reason.kind === 'added';
}

function describeWholesale(reason: EditReason, sources: number, modules: string[], build: BuildReport): string {
  const where = modules.length < build.modules.length ? ` of ${listOf(modules.map(code))}` : '';
  switch (reason.kind) {
    case 'first-build':
      return `this was the first build${where}`;
    case 'regenerated':
      return `${code(reason.by)} generated ${count(sources, 'source')} again${describeGeneratorInputs(reason.changed, ' after ')}`;
    case 'differs-from-cache':
      return `${count(sources, 'source')}${where} differed from the nearest entry of the cache`;
    case 'state-unreadable':
      return `the saved state${where} could not be read (${reason.detail})`;
    case 'setup-changed':
      return listOf(reason.changes.map(describeSetupChange)) + (where && ` in${where.slice(3)}`);
    case 'product-changed':
      return sources === 1
        ? `something else ${reason.missing ? 'deleted' : 'altered'} ${code(fileNameOf(reason.product))}`
        : `something else deleted or altered the output of ${count(sources, 'source')}`;
    default:
      return `a rebuild${where} was asked for`;
  }
}

function touchedFiles(build: BuildReport, edits: Edit[]): string | undefined {
  const paths = (kind: string) => distinct(edits.filter(({ reason }) => reason.kind === kind).map(({ path }) => path));
  const clauses = Object.entries({
    edited: paths('edited'),
    added: paths('added'),
    deleted: build.modules.flatMap((module) => module.deleted),
  }).flatMap(([verb, [first, ...rest]]) => {
    if (first === undefined) return [];
    return rest.length === 0
      ? `${code(fileNameOf(first))} was ${verb}`
      : `${count(rest.length + 1, 'source')} were ${verb}`;
  });
  return clauses.length === 0 ? undefined : listOf(clauses);
}

/** Of the changes that the user made, rather than those that followed from them. */
function costliestChange(build: BuildReport, editedSources: number): string | undefined {
  const { compilations, byPath } = causesOf(build);
  const blamed = new Map<string, { sources: number; names: Set<string> }>();
  for (const reason of compilations.flatMap(({ reasons }) => reasons.filter(isChangeReason))) {
    const blame = getOrCreate(blamed, reason.className, () => ({ sources: 0, names: new Set<string>() }));
    blame.sources++;
    for (const name of namesInReason(reason)) blame.names.add(name);
  }
  const cost = (change: ClassChange) => blamed.get(change.className)?.sources ?? 0;
  const isFirstHand = ({ origin }: ClassChange) => byPath.get(origin.path)?.[0]?.reasons.some(isEditReason) ?? true;
  // A class that came or went with its file, at no cost, is better told as that file.
  const changes = changesOf(build).filter(
    (change) =>
      isFirstHand(change) && (cost(change) > 0 || change.kind === 'changed' || isInEditedSource(change, build)),
  );
  const [costliest] = changes.sort((a, b) => cost(b) - cost(a) || plainness(b) - plainness(a));
  if (costliest === undefined) return undefined;

  const clause = describeClassChange(costliest, [...(blamed.get(costliest.className)?.names ?? [])]);
  const place = costliest.origin.kind === 'library' ? ` in ${code(fileNameOf(costliest.origin.path))}` : '';
  if (editedSources > 1) return `${clause}${place}, among edits to ${count(editedSources, 'source')}`;
  const classes = distinct(changes.map(({ className }) => className)).length;
  return `${clause}${place}${classes > 1 ? `, among changes to ${count(classes, 'class', 'classes')}` : ''}`;
}

function isInEditedSource({ origin }: ClassChange, build: BuildReport): boolean {
  return (
    causesOf(build)
      .byPath.get(origin.path)?.[0]
      ?.reasons.some(({ kind }) => kind === 'edited') ?? false
  );
}

function plainness({ names }: ClassChange): number {
  return Number(names.some(({ scope }) => scope === 'regular' || scope === 'implicit'));
}

function effectOf(build: BuildReport, { compiled, restored, sources, waves, errors }: Tally): string {
  if (build.outcome === 'cancelled') return `the build was cancelled${stoppedAt(build, 'cancelled')}`;
  if (build.outcome === 'failed') {
    const files = distinct(
      build.diagnostics.filter(({ severity, path }) => severity === 'error' && path !== '').map(({ path }) => path),
    );
    const place =
      files.length === 0
        ? ''
        : ` in ${files.length > 2 ? count(files.length, 'source') : listOf(files.map((path) => code(fileNameOf(path))))}`;
    return `the build failed${stoppedAt(build, 'failed')} with ${count(errors, 'error')}${place}`;
  }
  const were = (amount: number) => (amount === 1 ? 'was' : 'were');
  const share = (amount: number) =>
    amount === sources && amount > 1
      ? `all ${count(sources, 'source')}`
      : `${figure(amount)} of ${count(sources, 'source')}`;
  if (compiled === 0) {
    return restored === 0
      ? 'nothing had to be compiled'
      : `${share(restored)} ${were(restored)} restored from the cache and none compiled`;
  }
  const inWaves = waves > 1 ? ` in ${count(waves, 'wave')}` : '';
  const cached = restored > 0 ? ` and ${figure(restored)} restored from the cache` : '';
  return `${share(compiled)} ${were(compiled)} compiled${inWaves}${cached}`;
}

function stoppedAt(build: BuildReport, outcome: 'failed' | 'cancelled'): string {
  const module = build.modules.find((candidate) => candidate.outcome === outcome);
  if (module === undefined || module.waves.length === 0) return '';
  if (build.modules.length > 1) return ` in module ${code(module.name)}`;
  return module.waves.length > 1 ? ` in wave ${module.waves.length}` : '';
}

function sparing(build: BuildReport, { spared, compiled, restored }: Tally): string {
  if (spared === 0) return '';
  const classes = new Set(build.modules.flatMap((module) => module.spared.flatMap(({ classNames }) => classNames)));
  const names = distinct(changesOf(build).map(({ className }) => className)).filter((name) => classes.has(name));
  const spelled = names.map((name) => code(shortNameOf(name)));
  const what = classes.size > 3 || names.length < classes.size ? 'a changed class' : listOf(spelled, 3, 'or');
  const who = count(spared, compiled + restored > 0 ? 'other' : 'source');
  return spared === 1 ? `; ${who} refers to ${what} and was spared` : `; ${who} refer to ${what} and were spared`;
}
