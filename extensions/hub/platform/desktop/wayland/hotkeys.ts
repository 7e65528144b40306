import dbus from 'dbus-native';
import type { Desktop, Hotkey } from '../desktop.ts';
import { portalTrigger } from './key-names.ts';
import { newToken, type Portal } from './portal.ts';

type Bound = [id: string, { trigger_description?: string }][];

const name = 'GlobalShortcuts';

/** The desktop may ask the user first, so no hotkey counts as registered until the portal reports its keys. */
export function portalHotkeys(
  portal: Portal,
  onPress: () => void,
  onAnswer: (isRefused: boolean) => void,
): Desktop['registerHotkeys'] {
  let hotkeys: Hotkey[] = [];
  let session: string | undefined;
  let binding = new AbortController();

  function report(bound: Bound, all: boolean): void {
    const triggers = new Map(bound.map(([id, { trigger_description }]) => [id, trigger_description]));
    for (const { verb, changed } of hotkeys.filter((hotkey) => all || triggers.has(hotkey.verb)))
      changed(triggers.get(verb) ? 'registered' : 'unavailable', triggers.get(verb) || undefined);
  }

  // A portal session can be bound only once, so each binding opens a new session.
  async function bind(signal: AbortSignal): Promise<void> {
    if (session) portal.end('Session', session);
    session = undefined;
    if (hotkeys.length === 0) return;
    const options = { session_handle_token: newToken() };
    const handle = String(
      (await portal.request({ name, member: 'CreateSession', signature: '', body: [], options }))
        .session_handle,
    );
    if (signal.aborted) return portal.end('Session', handle);
    session = handle;
    const wanted = hotkeys.map((hotkey) => [
      hotkey.verb,
      [
        ['description', new dbus.Variant('s', hotkey.title)],
        ['preferred_trigger', new dbus.Variant('s', portalTrigger(hotkey.binding))],
      ],
    ]);
    const { shortcuts = [] } = await portal.request(
      { name, member: 'BindShortcuts', signature: 'oa(sa{sv})s', body: [handle, wanted, ''] },
      signal,
    );
    onAnswer(false);
    report(shortcuts as Bound, true);
  }

  function rebind(): void {
    binding.abort();
    binding = new AbortController();
    const { signal } = binding;
    bind(signal).catch(() => {
      if (signal.aborted) return;
      onAnswer(true);
      report([], true);
    });
  }

  portal.onRestart(rebind);
  portal.on(name, 'ShortcutsChanged', ([from, bound]) => from === session && report(bound as Bound, false));
  portal.on(name, 'Activated', ([from, id]) => {
    if (from !== session) return;
    onPress();
    hotkeys.find(({ verb }) => verb === id)?.pressed();
  });

  return async (wanted) => {
    hotkeys = wanted;
    rebind();
    return wanted.map(() => 'unavailable');
  };
}
