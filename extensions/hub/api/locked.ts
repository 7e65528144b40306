import { viewOf } from '#core/clips/view.ts';
import type { HubError } from '#core/errors.ts';
import { methods } from '#core/protocol/methods.ts';
import type { Check, HubState } from '#core/protocol/state.ts';
import type { Handlers } from '../base/handlers.ts';
import { packageVersion } from '../base/installation.ts';
import type { ServedHandlers } from '../features/indexing/in-step.ts';
import type { SettingsStore } from '../store/settings/store.ts';

// A locked hub has no archive and reads no copies. It shows its window, says what it needs, and can exit.

export function lockedCheck({ message }: HubError): Check {
  return { name: 'encryption', status: 'failed', detail: message };
}

export function lockedHandlers(
  error: HubError,
  available: Handlers<'window' | 'encryption' | 'update'>,
  exit: () => void,
): ServedHandlers {
  const { name, ...check } = lockedCheck(error);
  const refuse = (): never => {
    throw error;
  };
  return {
    ...(Object.fromEntries(Object.keys(methods).map((method) => [method, refuse])) as Record<
      keyof Handlers,
      () => never
    >),
    ...available,
    'window.quickPaste': available['window.show'],
    'hub.status': () => ({
      status: 'locked',
      version: packageVersion(),
      uptimeSeconds: Math.round(process.uptime() * 10) / 10,
      pid: process.pid,
      components: { [name]: check },
    }),
    'hub.doctor': () => [{ name, ...check }],
    'hub.exit'() {
      // The exit is deferred so that the reply is sent first.
      setImmediate(exit);
      return null;
    },
  };
}

export function lockedState(settings: SettingsStore): HubState {
  const values = settings.values();
  return {
    locked: true,
    clip: viewOf(undefined),
    paused: values['privacy.paused'],
    appearance: { theme: values['appearance.theme'], contrast: values['appearance.contrast'] },
    space: null,
    spaces: [],
    hotkeys: [],
    problems: [],
    jobs: [],
    collection: null,
    pasteQueue: null,
    update: null,
  };
}
