import { setTimeout as sleep } from 'node:timers/promises';
import type { HotkeyState } from '#core/protocol/state.ts';
import { createQueue } from '../../../base/async/queue.ts';
import type { StateChanged } from '../../../base/feature.ts';
import type { LoggerFactory } from '../../../base/logs/logger.ts';
import type { Desktop, Hotkey } from '../../../platform/desktop/desktop.ts';
import type { SettingsStore } from '../../../store/settings/store.ts';
import { configuredHotkeys } from './configured.ts';

interface Dependencies {
  desktop: Desktop;
  settings: SettingsStore;
  logger: LoggerFactory;
  stateChanged: StateChanged;
}

export interface Hotkeys {
  states(): HotkeyState[];
  /** Unregisters the hotkeys until `signal` aborts, so that the window can record a new binding. */
  suspend(signal: AbortSignal): Promise<null>;
  stop(): void;
}

const longestSuspensionMs = 60_000;

/** Keeps the hotkeys of the action table registered as the settings have them. */
export async function registerHotkeys(
  { desktop, settings, stateChanged, logger }: Dependencies,
  run: (verb: string) => void,
): Promise<Hotkeys> {
  const log = logger('trigger-manager');
  const queue = createQueue();
  let states: HotkeyState[] = [];
  let suspensions = 0;
  let registered: string | undefined;

  function report({ name, status }: HotkeyState): void {
    log[status === 'taken' ? 'warn' : 'info']('hotkey.registration', { name, status });
    stateChanged();
  }

  async function register(): Promise<void> {
    const wanted = configuredHotkeys(settings.values());
    const bindings = JSON.stringify(suspensions > 0 || wanted);
    // A portal prompts the user at each registration, so unchanged hotkeys are retried only if one was taken.
    if (bindings === registered && !states.some(({ status }) => status === 'taken')) return;
    registered = bindings;
    if (suspensions > 0) return void (await desktop.registerHotkeys([]));
    const bound = wanted.flatMap(({ state, shortcut }) => {
      const pressed = (): void => {
        run(state.verb);
        log.info('hotkey.pressed', { name: state.name });
      };
      const changed: Hotkey['changed'] = (status, binding = state.binding) =>
        report(Object.assign(state, { status, binding }));
      return shortcut ? [{ ...shortcut, state, pressed, changed }] : [];
    });
    const statuses = await desktop.registerHotkeys(bound);
    for (const [index, { state }] of bound.entries()) state.status = statuses[index] ?? 'unavailable';
    const before = JSON.stringify(states);
    states = wanted.map(({ state }) => state);
    if (JSON.stringify(states) !== before) for (const state of states) report(state);
  }

  await queue.run(register);
  return {
    states: () => states,
    async suspend(signal) {
      suspensions++;
      await queue.run(register);
      await sleep(longestSuspensionMs, null, { signal, ref: false }).catch(() => {});
      suspensions--;
      await queue.run(register);
      return null;
    },
    stop: settings.onChange(() => void queue.run(register)),
  };
}
