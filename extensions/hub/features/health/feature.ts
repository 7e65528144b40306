import type { Check } from '#core/protocol/state.ts';
import type { Handlers } from '../../base/handlers.ts';
import { recentLogLines } from '../../base/logs/log-tail.ts';
import { packageVersion } from '../../base/process/installation.ts';
import { displayName } from '../../base/process/user.ts';
import type { Services } from '../../services.ts';
import { windowChecks } from './checks.ts';

export function healthHandlers(services: Services, checks: () => Check[], exit: () => void): Handlers<'hub'> {
  return {
    'hub.status': () => ({
      status: 'ok',
      version: packageVersion(),
      uptimeSeconds: Math.round(process.uptime() * 10) / 10,
      pid: process.pid,
      components: Object.fromEntries(checks().map(({ name, ...check }) => [name, check])),
    }),
    'hub.doctor': async () => [...checks(), ...(await windowChecks(services))],
    'hub.logs': () => recentLogLines(services.paths, 80),
    'hub.user': async () => ({ name: await displayName() }),
    'hub.exit'() {
      // After the answer has been sent.
      setImmediate(exit);
      return null;
    },
  };
}
