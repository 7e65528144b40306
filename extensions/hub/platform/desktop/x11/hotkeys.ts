import type { HotkeyState } from '#core/protocol/state.ts';
import type { Hotkey } from '../desktop.ts';
import { type Connection, request } from './connection.ts';
import type { Keymap } from './keymap.ts';

interface Hotkeys {
  grab(hotkeys: Hotkey[], keymap: Keymap): Promise<HotkeyState['status'][]>;
  releaseKeyboard(): void;
}

interface Grab {
  keycode: number;
  /** The hotkey's modifiers, combined with every state of the lock keys. */
  masks: number[];
  hotkey: Hotkey;
}

// A synchronous grab makes the server queue every later key until the grab is released.
const [synchronous, asynchronous] = [0, 1];
// This is long enough to open a window. After it, the keys go wherever the focus is.
const maxHoldMs = 4000;
const modifierBits = 0xff;

export function createHotkeys(x: Connection): Hotkeys {
  const { client, root } = x;
  let grabs: Grab[] = [];
  let released = { keycode: 0, time: 0 };

  let hold: NodeJS.Timeout | undefined;

  function releaseKeyboard(): void {
    if (hold) client.UngrabKeyboard(0);
    clearTimeout(hold);
    hold = undefined;
  }

  x.onEvent(({ name, wid, keycode, buttons, time }) => {
    if (wid !== root) return;
    if (name === 'KeyRelease') released = { keycode, time };
    if (name !== 'KeyPress') return;
    const { hotkey } = grabs.find((grab) => holds(grab, keycode, buttons & modifierBits)) ?? {};
    // A hotkey that was being grabbed or given up just then may have stopped the keyboard.
    if (!hotkey) return hold ? undefined : client.UngrabKeyboard(0);
    if (hotkey.takesKeys) hold ??= setTimeout(releaseKeyboard, maxHoldMs).unref();
    // A held key repeats as a release and a press at the same instant.
    else if (released.keycode === keycode && time - released.time <= 1) return;
    hotkey.pressed();
  });

  async function acquire({ keycode, masks, hotkey }: Grab): Promise<boolean> {
    const mode = hotkey.takesKeys ? synchronous : asynchronous;
    const results = await Promise.allSettled(
      masks.map((mask) =>
        request<void>((done) => client.GrabKey(root, 0, mask, keycode, asynchronous, mode, done)),
      ),
    );
    return results.every(({ status }) => status === 'fulfilled');
  }

  const grab: Hotkeys['grab'] = async (hotkeys, keymap) => {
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

  return { grab, releaseKeyboard };
}

function holds(grab: Grab, keycode: number, mask: number): boolean {
  return grab.keycode === keycode && grab.masks.includes(mask);
}
