import { existsSync, statSync } from 'node:fs';
import type { Call } from '#core/protocol/client.ts';
import { lazy } from '../../base/async/lazy.ts';
import type { Feature, NotifyUser, OpenWindow, StateChanged } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import { lazyHandlers } from '../../base/lazy-handlers.ts';
import type { LoggerFactory } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import { createChecks } from './checks.ts';
import { repeat } from './schedule.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
  desktop: Desktop;
  logger: LoggerFactory;
  notifyUser: NotifyUser;
  stateChanged: StateChanged;
  openWindow: OpenWindow;
  call: Call;
  resident: boolean;
}

// The first snapshot comes soon enough to warn of a full disk, and late enough not to slow the hub's start.
const firstSnapshotMs = 5000;
const firstVerificationMs = 60_000;

/** Storage Guard, retention and bundles. The code of each is loaded when it is first needed. */
export function startCompliance(
  dependencies: Dependencies,
): Feature<Handlers<'guard' | 'retention' | 'support'>> {
  const { paths, settings, archive, stateChanged, call, resident } = dependencies;
  const { journal, retentionHealth } = paths.evidence;
  const checks = createChecks(dependencies);

  function recordsChanged(fault?: unknown): void {
    checks.invalidate(fault);
    stateChanged();
  }

  const guard = lazy(async () =>
    (await import('./guard/guard.ts')).createGuard({ ...dependencies, recordsChanged }),
  );
  const retention = lazy(async () => {
    const { createRetention } = await import('./retention/retention.ts');
    return createRetention({ ...dependencies, recordsChanged, guard: await guard.get() });
  });
  // A removal that a crash interrupted is finished before any other retention work.
  const resuming = existsSync(journal)
    ? retention
        .get()
        .then(({ resumeRemoval }) => resumeRemoval())
        .catch(() => {})
    : undefined;

  const guardCalls = lazyHandlers(['guard'], async () => (await guard.get()).handlers);
  const otherCalls = lazyHandlers(['retention', 'support'], async () => {
    const { bundleHandlers } = await import('./bundles/handlers.ts');
    const loaded = { guard: await guard.get(), retention: await retention.get() };
    return { ...loaded.retention.handlers, ...bundleHandlers({ ...dependencies, ...loaded }) };
  });

  // The dispatcher logs the failure of a scheduled call, and the checks show it.
  function scheduleSnapshots(): () => void {
    const start = { firstMs: firstSnapshotMs, lastAt: 0 };
    return repeat(settings, 'guard.enabled', 'guard.intervalSeconds', start, () =>
      call('guard.snapshot', {}),
    );
  }

  function scheduleRetention(): () => void {
    const lastAt = existsSync(retentionHealth) ? statSync(retentionHealth).mtimeMs : 0;
    const start = { firstMs: firstVerificationMs, lastAt };
    return repeat(settings, 'retention.verifierEnabled', 'retention.intervalSeconds', start, async () => {
      // A clock that has jumped ahead would make every save due.
      if (checks.isEnforced() && archive.clock.lead() <= 0) await call('retention.run', {}).catch(() => {});
      await call('retention.verify', {});
    });
  }

  const schedules = resident ? [scheduleSnapshots(), scheduleRetention()] : [];
  return {
    handlers: { ...guardCalls.handlers, ...otherCalls.handlers },
    checks: checks.list,
    stop() {
      for (const stop of schedules) stop();
      return Promise.all([guardCalls.stop(), otherCalls.stop(), resuming]);
    },
  };
}
