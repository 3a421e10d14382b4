import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { sum } from './figures';

/** Resident bytes of a process, and of its children together. Only Linux tells the peak; Windows tells nothing. */
export function memoryOf(id: number) {
  if (process.platform === 'win32') return { own: NaN, peak: NaN, children: NaN };
  const processes = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .map(([pid, parent, kibibytes]) => ({ pid, parent, bytes: kibibytes * 1024 }));
  const status = process.platform === 'linux' ? fs.readFileSync(`/proc/${id}/status`, 'utf8') : '';
  return {
    own: processes.find(({ pid }) => pid === id).bytes,
    peak: Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1]) * 1024,
    children: sum(processes.filter(({ parent }) => parent === id).map(({ bytes }) => bytes)),
  };
}
