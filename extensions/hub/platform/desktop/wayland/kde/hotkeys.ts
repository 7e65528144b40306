// Hotkeys through KGlobalAccel, which KDE's own portal uses too. They appear in System Settings.
import type { HotkeyState } from '#core/protocol/state.ts';
import type { Desktop, Hotkey } from '../../desktop.ts';
import type { Service } from '../../linux/bus.ts';
import { describeQtKey, qtKeysOf } from './qt-keys.ts';

/** A key sequence is a structure that holds exactly four key combinations. */
type Sequences = [combinations: number[]][];

const [name, componentInterface] = ['org.kde.KGlobalAccel', 'org.kde.kglobalaccel.Component'];
const component = 'smrthub';
const [setPresent, noAutoloading, isDefault] = [2, 4, 8];
// A held key repeats sooner than this.
const repeatMs = 1000;

const firstKeys = (sequences: Sequences): number[] => sequences.flatMap(([[key]]) => key || []);

export function kdeHotkeys(
  service: Service,
  onPress: () => void,
): Pick<Desktop, 'registerHotkeys' | 'close'> {
  let hotkeys: Hotkey[] = [];
  let held: { verb: unknown; at: number } | undefined;
  const call = <Value>(
    member: string,
    { verb, title }: Hotkey,
    signature = '',
    ...body: unknown[]
  ): Promise<Value> =>
    service.call({ path: '/kglobalaccel', interface: name, member }, `as${signature}`, [
      [component, verb, 'SmrtHub', title],
      ...body,
    ]);

  /** Returns the keys' name if they are not the ones that were asked for. */
  function otherKeys(hotkey: Hotkey, [key]: number[]): string | undefined {
    return key && !qtKeysOf(hotkey.binding).includes(key) ? describeQtKey(key) : undefined;
  }

  async function register(hotkey: Hotkey): Promise<HotkeyState['status']> {
    const wanted = qtKeysOf(hotkey.binding);
    const sequences: Sequences = wanted.map((key) => [[key, 0, 0, 0]]);
    const set = async (flags: number): Promise<number[]> =>
      firstKeys(await call('setShortcutKeys', hotkey, 'a(ai)u', sequences, flags));
    await call('doRegister', hotkey);
    // Keys chosen in System Settings stay, until they are changed in SmrtHub's own settings.
    const before = firstKeys(await call('defaultShortcutKeys', hotkey));
    await set(isDefault);
    const kept = String(before.sort()) === String(wanted.toSorted()) ? await set(setPresent) : [];
    const keys = kept.length > 0 ? kept : await set(setPresent | noAutoloading);
    if (otherKeys(hotkey, keys)) hotkey.changed('registered', otherKeys(hotkey, keys));
    return keys.length > 0 ? 'registered' : 'taken';
  }

  /** KGlobalAccel would go on swallowing the keys of a program that has left. */
  function release(unwanted: Hotkey[]): Promise<unknown> {
    return Promise.allSettled(unwanted.map((hotkey) => call('setInactive', hotkey)));
  }

  service.onSignal(componentInterface, 'globalShortcutPressed', ([from, verb]) => {
    if (from !== component) return;
    const isRepeat = held !== undefined && held.verb === verb && performance.now() - held.at < repeatMs;
    held = { verb, at: performance.now() };
    if (isRepeat) return;
    onPress();
    hotkeys.find((hotkey) => hotkey.verb === verb)?.pressed();
  });
  service.onSignal(componentInterface, 'globalShortcutReleased', () => {
    held = undefined;
  });
  service.onSignal(name, 'yourShortcutsChanged', (body) => {
    const [[from, verb], sequences] = body as [string[], Sequences];
    const hotkey = hotkeys.find((each) => from === component && each.verb === verb);
    const [key] = firstKeys(sequences);
    hotkey?.changed(key ? 'registered' : 'unavailable', key ? describeQtKey(key) : undefined);
  });

  return {
    async registerHotkeys(wanted) {
      const dropped = hotkeys.filter(({ verb }) => !wanted.some((hotkey) => hotkey.verb === verb));
      hotkeys = wanted;
      await release(dropped);
      const statuses = await Promise.all(wanted.map(register));
      // A key that moves from one of our actions to another is free only after the first round.
      return Promise.all(
        wanted.map((hotkey, index) => (statuses[index] === 'taken' ? register(hotkey) : 'registered')),
      );
    },
    close: () => void release(hotkeys),
  };
}
