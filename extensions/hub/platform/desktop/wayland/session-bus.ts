import type { Check } from '#core/protocol/state.ts';
import { type Bus, connectBus, hasBusAddress } from '../linux/bus.ts';

export interface SessionBus {
  bus?: Bus;
  checks: Check[];
  close(): void;
}

const retryMs = 2000;
let wasReached = false;

/** The clipboard may work without the bus, so its absence is no error. `onChange` reports its loss and its return. */
export async function findSessionBus(onChange: () => void): Promise<SessionBus> {
  if (!hasBusAddress()) return { checks: [], close() {} };
  const bus = await connectBus(onChange).catch(() => undefined);
  wasReached ||= bus !== undefined;
  if (bus) return { bus, checks: [], close: bus.close };

  const timer = setInterval(async () => {
    const probe = await connectBus(() => {}).catch(() => undefined);
    probe?.close();
    if (probe) onChange();
  }, retryMs).unref();
  const check: Check = {
    name: 'connection',
    status: wasReached ? 'failed' : 'warning',
    detail: 'The session bus does not answer.',
    fix: 'SmrtHub connects when it is back. After a new login, run "smrthub".',
  };
  return { checks: [check], close: () => clearInterval(timer) };
}
