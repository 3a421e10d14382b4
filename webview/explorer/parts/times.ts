import type { Trigger } from '../../../extension/model/report';

export const TRIGGERS: Record<Trigger, string> = {
  command: 'command',
  save: 'on save',
  task: 'task',
  terminal: 'terminal',
  watch: 'watch',
};

/** The time of day, with the date unless it is today's. */
export function whenOf(startedAt: string): string {
  const date = new Date(startedAt);
  const day = date.toDateString() === new Date().toDateString() ? {} : ({ month: 'short', day: 'numeric' } as const);
  return date.toLocaleString(undefined, { ...day, hour: '2-digit', minute: '2-digit', hourCycle: 'h23' });
}
