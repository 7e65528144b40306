import { HubError } from '#core/errors.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Capture } from './capture.ts';
import { offerOf } from './given-copy.ts';

export function clipboardHandlers(capture: Capture, settings: SettingsStore): Handlers<'clipboard'> {
  return {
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
  };
}
