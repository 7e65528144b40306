import { setTimeout as sleep } from 'node:timers/promises';
import { actions } from '#core/actions.ts';
import type { HotkeyState } from '#core/protocol/state.ts';
import { parseBinding } from '#core/settings/binding.ts';
import type { Services } from '../services.ts';
import { createQueue } from '../system/queue.ts';

export interface Hotkeys {
  states(): HotkeyState[];
  /** Lets a key that SmrtHub holds reach the window, for recording it. */
  suspend(signal: AbortSignal): Promise<null>;
  stop(): void;
}

const longestSuspensionMs = 60_000;

/** Keeps the hotkeys of the action table registered as the settings have them. */
export async function startHotkeys(
  { desktop, settings, stateChanged, logger }: Services,
  run: (verb: string) => void,
): Promise<Hotkeys> {
  const log = logger('trigger-manager');
  const queue = createQueue();
  let states: HotkeyState[] = [];

  let suspensions = 0;

  async function register(): Promise<void> {
    if (suspensions > 0) return void (await desktop.registerHotkeys([]));
    const wanted = actions.flatMap(({ hotkey: name, verb }): HotkeyState[] =>
      name ? [{ name, verb, binding: settings.values()[`hotkeys.${name}`], status: 'off' }] : [],
    );
    const bound = wanted.flatMap((state) => {
      const binding = parseBinding(state.binding);
      const pressed = (): void => {
        run(state.verb);
        log.info('hotkey.pressed', { name: state.name });
      };
      return typeof binding === 'string' ? [] : [{ state, binding, pressed }];
    });
    const statuses = await desktop.registerHotkeys(bound);
    for (const [index, { state }] of bound.entries()) state.status = statuses[index] ?? 'unavailable';
    if (JSON.stringify(wanted) === JSON.stringify(states)) return;
    states = wanted;
    for (const { name, status } of states)
      log[status === 'taken' ? 'warn' : 'info']('hotkey.registration', { name, status });
    stateChanged();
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
