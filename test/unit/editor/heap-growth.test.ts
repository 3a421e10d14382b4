import { setFlagsFromString } from 'node:v8';
import { expect, onTestFinished, test, vi } from 'vitest';
import { withHeapRestrained } from '../../../extension/editor/heap-growth';

vi.mock('node:v8', () => ({ getHeapStatistics: () => ({ total_heap_size: 2 ** 30 }), setFlagsFromString: vi.fn() }));

test('a large heap stays restrained between calls that follow each other, and no longer', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const flags = () => vi.mocked(setFlagsFromString).mock.calls.flat();
  for (let call = 0; call < 10; call++) {
    await withHeapRestrained(() => undefined);
    vi.advanceTimersByTime(1000);
  }
  expect(flags()).toEqual(['--heap-growing-percent=10']);
  vi.runAllTimers();
  expect(flags()).toEqual(['--heap-growing-percent=10', '--heap-growing-percent=0']);
});
