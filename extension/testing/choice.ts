// Whether a suite has to run, and why.
import type { SuiteReason } from '../model/tests';
import { classAt } from './discovery';
import { ABSENT, type Input, type Inputs } from './inputs';
import type { Pass, SuiteRecord } from './records';

export interface Present {
  /** The `key` of the set-up. */
  setup: string;
  inputs: Inputs;
  /** The source of each class of the project. */
  sources: Map<string, string>;
}

export function holds(pass: Pass, { setup, inputs }: Present): boolean {
  return pass.setup === setup && pass.unobserved.length === 0 && inputs.changedAmong(pass.inputs).length === 0;
}

/** Against its latest pass. None if it may be spared. */
export function reasonsToRun(record: SuiteRecord | undefined, present: Present): SuiteReason[] {
  const [latest] = record?.passes ?? [];
  const failure: SuiteReason[] = record?.hasFailedLast ? [{ kind: 'failed-last' }] : [];
  if (!latest) return failure.length > 0 ? failure : [{ kind: 'new' }];
  if (record?.passes.some((pass) => holds(pass, present))) return failure;
  if (latest.setup !== present.setup) return [...failure, { kind: 'setup' }];
  const changes = present.inputs.changedAmong(latest.inputs).map(({ input, now }) => changeOf(input, now, present));
  return [...failure, ...changes, ...latest.unobserved];
}

/** Lower runs earlier: what failed last, then what was itself edited, then the suites that use least beside the edit. */
export function urgencyOf(reasons: SuiteReason[], path: string, record: SuiteRecord | undefined): number {
  if (record?.hasFailedLast) return -2;
  if (reasons.some((reason) => reason.kind === 'changed' && reason.path === path)) return -1;
  const used = record?.passes[0]?.inputs.length ?? 0;
  return used === 0 || reasons.some(({ kind }) => kind === 'changed') ? used : Number.MAX_SAFE_INTEGER;
}

function changeOf([aspect, subject, before]: Input, now: string, { inputs, sources }: Present): SuiteReason {
  const change = {
    kind: 'changed',
    how: before === ABSENT ? 'appeared' : now === ABSENT ? 'went' : 'changed',
  } as const;
  if (aspect === 'variable') return { ...change, what: aspect, name: subject };
  const product = inputs.productAt(subject);
  if (aspect === 'names' || now === 'folder') return { ...change, what: 'folder', name: product ?? subject };
  if (product === undefined) return { ...change, what: 'file', name: subject };
  if (!product.endsWith('.class')) return { ...change, what: 'resource', name: product };
  return { ...change, what: 'class', name: classAt(product).replace(/\$$/, ''), path: sources.get(classAt(product)) };
}
