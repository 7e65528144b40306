import { HubError } from '#core/errors.ts';
import type { Check } from '#core/protocol/state.ts';
import type { Feature } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import { packageVersion } from '../../base/installation.ts';
import { recentLogLines } from '../../base/logs/log-tail.ts';
import { displayName } from '../../base/process/user.ts';
import type { Hotkeys } from '../capture/hotkeys/hotkeys.ts';
import { type CheckDependencies, coreChecks, windowChecks } from './checks.ts';

interface Dependencies extends CheckDependencies {
  /** A hub that was opened for one command registers no hotkeys. */
  hotkeys: Hotkeys | undefined;
  /** The other features, for their checks. */
  features: Feature<unknown>[];
  exit: () => void;
}

export interface Health extends Feature<Handlers<'hub'>> {
  /** The checks of the whole hub. */
  checks(): Check[];
  /** The checks of only the parts that copying and saving depend on. */
  coreChecks(): Check[];
}

/** Reports the hub's status and health checks, and stops the hub on request. */
export function startHealth(dependencies: Dependencies): Health {
  const { paths, desktop, hotkeys, features, exit } = dependencies;
  const checks = (): Check[] => [
    ...coreChecks(dependencies, hotkeys?.states()),
    ...features.flatMap((feature) => feature.checks?.() ?? []),
  ];
  return {
    checks,
    coreChecks: () => coreChecks(dependencies, []),
    handlers: {
      'hub.status'() {
        const components = Object.fromEntries(checks().map(({ name, ...check }) => [name, check]));
        return {
          status: components.connection?.status === 'failed' ? 'failed' : 'ok',
          version: packageVersion(),
          uptimeSeconds: Math.round(process.uptime() * 10) / 10,
          pid: process.pid,
          components,
        };
      },
      'hub.doctor': async () => [...checks(), ...(await windowChecks(dependencies))],
      async 'hub.remedy'({ check }) {
        const isOffered = desktop.checks().some(({ name, remedy }) => name === check && remedy);
        if (!isOffered || !desktop.remedy)
          throw new HubError(
            'invalid_input',
            'SmrtHub has no remedy for that check. "smrthub doctor" names those that it has.',
          );
        return { message: await desktop.remedy(check) };
      },
      'hub.logs': () => recentLogLines(paths, 80),
      'hub.user': async () => ({ name: await displayName() }),
      'hub.exit'() {
        // The exit is deferred so that the reply is sent first.
        setImmediate(exit);
        return null;
      },
    },
  };
}
