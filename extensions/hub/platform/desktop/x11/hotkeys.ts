import type { HotkeyState } from '#core/protocol/state.ts';
import type { Hotkey } from '../desktop.ts';
import { type Connection, request } from './connection.ts';
import type { Keymap } from './keymap.ts';

export type GrabHotkeys = (hotkeys: Hotkey[], keymap: Keymap) => Promise<HotkeyState['status'][]>;

interface Grab {
  keycode: number;
  /** The hotkey's modifiers, combined with every state of the lock keys. */
  masks: number[];
  hotkey: Hotkey;
}

const asynchronous = 1;
const modifierBits = 0xff;

export function createHotkeys(x: Connection): GrabHotkeys {
  const { client, root } = x;
  let grabs: Grab[] = [];
  let released = { keycode: 0, time: 0 };

  x.onEvent(({ name, wid, keycode, buttons, time }) => {
    if (wid !== root) return;
    if (name === 'KeyRelease') released = { keycode, time };
    // A held key repeats as a release and a press at the same instant.
    if (name !== 'KeyPress' || (released.keycode === keycode && time - released.time <= 1)) return;
    grabs.find((grab) => holds(grab, keycode, buttons & modifierBits))?.hotkey.pressed();
  });

  async function acquire({ keycode, masks }: Grab): Promise<boolean> {
    const results = await Promise.allSettled(
      masks.map((mask) =>
        request<void>((done) => client.GrabKey(root, 0, mask, keycode, asynchronous, asynchronous, done)),
      ),
    );
    return results.every(({ status }) => status === 'fulfilled');
  }

  return async (hotkeys, keymap) => {
    const wanted = hotkeys.map((hotkey): Grab | undefined => {
      const keycode = keymap.keycodeOf(hotkey.binding.key);
      const plain = [keymap.maskOf(hotkey.binding.modifiers)];
      const masks = keymap.lockMasks.reduce((all, lock) => all.flatMap((mask) => [mask, mask | lock]), plain);
      return keycode === undefined ? undefined : { keycode, masks, hotkey };
    });
    // New keys are grabbed before old ones are released, so that no press is missed in between.
    const acquired = await Promise.all(wanted.map((grab) => grab && acquire(grab)));
    const tried = [...grabs, ...wanted.filter((grab) => grab !== undefined)];
    grabs = wanted.filter((_, index) => acquired[index]) as Grab[];
    for (const { keycode, masks } of tried) {
      const unused = masks.filter((mask) => !grabs.some((grab) => holds(grab, keycode, mask)));
      for (const mask of unused) client.UngrabKey(root, keycode, mask);
    }
    await x.roundTrip();
    return acquired.map((held) => (held === undefined ? 'unavailable' : held ? 'registered' : 'taken'));
  };
}

function holds(grab: Grab, keycode: number, mask: number): boolean {
  return grab.keycode === keycode && grab.masks.includes(mask);
}
