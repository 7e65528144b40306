import type { SettingsStore } from '../../store/settings/store.ts';

// Timers pause while the computer sleeps, so the time is checked again at least this often.
const maxWaitMs = 600_000;

/** Runs a task at the interval that the settings give, but not before `firstMs` from now. Returns the stop function. */
export function repeat(
  settings: SettingsStore,
  enabled: 'guard.enabled' | 'retention.verifierEnabled',
  interval: 'guard.intervalSeconds' | 'retention.intervalSeconds',
  start: { firstMs: number; lastAt: number },
  task: () => Promise<unknown>,
): () => void {
  const startedAt = Date.now();
  let { lastAt } = start;
  let timer: NodeJS.Timeout | undefined;
  let state: 'waiting' | 'running' | 'stopped' = 'waiting';

  function plan(): void {
    clearTimeout(timer);
    if (state !== 'waiting' || !settings.values()[enabled]) return;
    const [now, intervalMs] = [Date.now(), settings.values()[interval] * 1000];
    // The clock may have been set back.
    lastAt = Math.min(lastAt, now);
    const waitMs =
      Math.max(lastAt + intervalMs, startedAt > now ? 0 : startedAt + Math.min(start.firstMs, intervalMs)) -
      now;
    if (waitMs > 0) timer = setTimeout(plan, Math.min(waitMs, maxWaitMs)).unref();
    else void run();
  }

  async function run(): Promise<void> {
    state = 'running';
    // A failure is logged where it happens, and must not end the schedule.
    await task().catch(() => {});
    lastAt = Date.now();
    if (state === 'running') state = 'waiting';
    plan();
  }

  const stopFollowing = settings.onChange(plan);
  plan();
  return () => {
    state = 'stopped';
    clearTimeout(timer);
    stopFollowing();
  };
}
