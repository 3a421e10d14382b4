// Stands in for the editor's extension host: a bare Node that performs one call of the engine's thread for each line.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import readline from 'node:readline';
import { EngineClient } from '../../../extension/editor/engine-client';

const [script, root] = process.argv.slice(2);
const engine = new EngineClient(script);
const delays = monitorEventLoopDelay({ resolution: 1 });

readline
  .createInterface({ input: process.stdin })
  .on('line', (line) => void perform(JSON.parse(line)))
  .on('close', () => void engine.dispose());

async function perform({ method, params }) {
  delays.reset();
  delays.enable();
  const result = await engine.call(method, { root, env: { ...process.env }, ...params });
  // The time that the answer took to arrive shows only at the next tick.
  await new Promise((resolve) => setTimeout(resolve, 5));
  delays.disable();
  console.log(JSON.stringify({ pid: process.pid, outcome: result?.outcome, longestDelayMs: delays.max / 1e6 }));
}
