import { HubError } from '#core/errors.ts';
import type { Call } from '#core/protocol/client.ts';
import type { Feature, NotifyUser, StateChanged } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { LoggerFactory } from '../../base/logs/logger.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import { offerOf } from './api-copy.ts';
import { type Capture, captureClipboard } from './capture.ts';
import { bindingChecks } from './hotkeys/configured.ts';
import { type Hotkeys, registerHotkeys } from './hotkeys/hotkeys.ts';

interface Dependencies {
  desktop: Desktop;
  settings: SettingsStore;
  archive: Archive;
  logger: LoggerFactory;
  notifyUser: NotifyUser;
  stateChanged: StateChanged;
  call: Call;
  resident: boolean;
}

export interface CaptureFeature extends Feature<Handlers<'clipboard' | 'hotkeys'>> {
  capture: Capture;
  /** A hub that was opened for one command registers no hotkeys. */
  hotkeys: Hotkeys | undefined;
}

/** Watches the clipboard, and holds the global hotkeys. */
export async function startCapture(dependencies: Dependencies): Promise<CaptureFeature> {
  const { desktop, settings, call, resident } = dependencies;
  const capture = await captureClipboard(dependencies);
  // The dispatcher has already told the user of any failure.
  const runAction = (verb: string): void => void call('action.run', { verb }).catch(() => {});
  const hotkeys = resident ? await registerHotkeys(dependencies, runAction) : undefined;
  return {
    capture,
    hotkeys,
    checks: () => bindingChecks(desktop, settings.values()),
    stop() {
      hotkeys?.stop();
      return capture.stop();
    },
    handlers: {
      'hotkeys.suspend': async (_, { signal }) => (await hotkeys?.suspend(signal)) ?? null,
      async 'clipboard.source'({ whole }) {
        await capture.settled();
        return capture.view({ whole });
      },
      async 'clipboard.add'(copy) {
        await capture.take(offerOf(copy));
        return capture.view();
      },
      async 'clipboard.pause'({ paused = !settings.values()['privacy.paused'] }) {
        await settings.set('privacy.paused', paused);
        if (settings.values()['privacy.paused'] === paused) return { paused };
        throw new HubError(
          'invalid_setting',
          'privacy.paused is fixed by a variable or a flag. Start SmrtHub without it.',
        );
      },
    },
  };
}
