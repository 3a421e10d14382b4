import { describeReason } from '../../model/reason-text';
import type { BuildReport, ModuleReport, Phase, Wave } from '../../model/report';
import { describeSpot, labelOfWait, PHASE_LABELS } from '../../model/time-text';
import { capitalised, fileNameOf, plain } from '../../model/wording';
import { headlineOf } from '../headline';

/** A slice in the Trace Event Format, before it is given its thread. */
interface Slice {
  name: string;
  cat: string;
  startMs: number;
  ms: number;
  args?: Record<string, string | number | undefined>;
}

const OWN = '{"otherData":{"writtenBy":"Spelter"';

/** A build in Chrome's Trace Event Format, which Perfetto opens. Each module is a thread, as is each kind of wait. */
export function traceOf(build: BuildReport): string {
  const waits = (build.waits ?? []).map((wait) => ({
    name: capitalised(plain(labelOfWait(wait))),
    cat: wait.name,
    startMs: wait.startMs,
    ms: wait.ms,
    args: { cause: wait.cause && plain(wait.cause) },
  }));
  const whole = { name: `Build ${build.id}`, cat: 'build', startMs: 0, ms: build.ms };
  const threads: [string, Slice[]][] = [
    ['Build', [{ ...whole, args: { summary: plain(headlineOf(build)) } }]],
    ...lanesOf(waits).map((lane): [string, Slice[]] => ['Waits', lane]),
    ...build.modules.map((module): [string, Slice[]] => [module.name, slicesOf(module)]),
  ];
  const traceEvents = threads.flatMap(([name, slices], index) => [
    { ph: 'M', name: 'thread_name', pid: 1, tid: index + 1, args: { name } },
    ...slices.map(({ startMs, ms, ...slice }) => {
      const [ts, end] = [Math.round(startMs * 1000), Math.round((startMs + ms) * 1000)];
      return { ph: 'X', pid: 1, tid: index + 1, ts, dur: end - ts, ...slice };
    }),
  ]);
  const otherData = { writtenBy: 'Spelter', startedAt: build.startedAt };
  return `${JSON.stringify({ otherData, displayTimeUnit: 'ms', traceEvents })}\n`;
}

export function isTrace(text: string): boolean {
  return text.startsWith(OWN);
}

/** The slices of one thread may nest, and must not cross. */
function lanesOf(slices: Slice[]): Slice[][] {
  const lanes: Slice[][] = [];
  for (const slice of slices) {
    const free = lanes.find((lane) => lane.every(({ startMs, ms }) => startMs + ms <= slice.startMs));
    if (free) free.push(slice);
    else lanes.push([slice]);
  }
  return lanes;
}

function slicesOf({ phases, waves }: ModuleReport): Slice[] {
  return phases.flatMap((phase, index) => {
    const { name, startMs, ms } = phase;
    const wave = waves[phase.wave ?? -1];
    const isLastRun = phases.findLastIndex((other) => other.name === name && other.wave === phase.wave) === index;
    const args = { wave: phase.wave === undefined ? undefined : phase.wave + 1 };
    const own = { name: capitalised(PHASE_LABELS[name]), cat: name, startMs, ms, args };
    return [own, ...(wave && isLastRun && (name === 'scalac' || name === 'javac') ? sourcesIn(phase, wave) : [])];
  });
}

/** A compiler takes all sources through each of its phases in turn, so these are totals, laid end to end. */
function sourcesIn(phase: Phase, wave: Wave): Slice[] {
  const own = wave.sources.filter(({ path }) => path.endsWith('.java') === (phase.name === 'javac'));
  return endToEnd(own, phase, (source, place) => [
    {
      name: fileNameOf(source.path),
      cat: 'source',
      ...place,
      args: { path: source.path, reason: source.reasons.map((reason) => plain(describeReason(reason))).join('; ') },
    },
    ...endToEnd(source.spots ?? [], place, (spot, within) => [
      {
        name: capitalised(plain(describeSpot(spot))),
        cat: spot.kind,
        ...within,
        args: { line: spot.line || undefined },
      },
    ]),
  ]);
}

type Place = Pick<Slice, 'startMs' | 'ms'>;

function endToEnd<T extends { ms?: number }>(
  parts: T[],
  room: Place,
  slice: (part: T, place: Place) => Slice[],
): Slice[] {
  let used = 0;
  return parts
    .toSorted((a, b) => (b.ms ?? 0) - (a.ms ?? 0))
    .flatMap((part) => {
      const place = { startMs: room.startMs + used, ms: Math.min(part.ms ?? 0, room.ms - used) };
      used += place.ms;
      return place.ms > 0 ? slice(part, place) : [];
    });
}
