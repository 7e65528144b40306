import type { Fields, Logger } from '../../../base/logs/logger.ts';

type Event = 'persisted' | 'worker.completed' | 'post.completed' | 'post.failed' | 'persist.summary';

export function logEvent(
  log: Logger,
  event: Event,
  fields: Fields & { runId: string; outcome: string },
): void {
  const level = fields.outcome === 'failed' ? 'warn' : 'info';
  log[level](`structured-output.${event}`, { kind: 'structured-output', eventVersion: 1, ...fields });
}
