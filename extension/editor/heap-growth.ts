// Left alone, V8 lets a heap grow to four times what is alive before it collects. A worker's `resourceLimits` would
// restrain that only by being so low that a larger project runs out of memory. The flag that does it holds for the whole
// process, which other extensions share, so it is set only while the engine works on a large heap, and just after.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';

const LARGE_BYTES = 48 << 20;
const GROWTH_PERCENT = 10;
/** V8 then chooses by itself. */
const DEFAULT_PERCENT = 0;
const CHECK_MS = 100;
/** A collection that the work began may end after it, and would then leave the next build room for four times the heap. */
const LINGER_MS = 5000;

let working = 0;
let isRestrained = false;
let release: NodeJS.Timeout | undefined;

/** Runs `work` with little room for garbage, once this thread's heap is large. */
export async function withHeapRestrained<T>(work: () => T | Promise<T>): Promise<T> {
  const check = () => restrain(isRestrained || getHeapStatistics().total_heap_size > LARGE_BYTES);
  const timer = setInterval(check, CHECK_MS);
  working++;
  clearTimeout(release);
  try {
    check();
    return await work();
  } finally {
    clearInterval(timer);
    if (--working === 0) release = setTimeout(() => restrain(false), LINGER_MS).unref();
  }
}

function restrain(wanted: boolean): void {
  if (wanted !== isRestrained)
    setFlagsFromString(`--heap-growing-percent=${wanted ? GROWTH_PERCENT : DEFAULT_PERCENT}`);
  isRestrained = wanted;
}
