import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import dbus from 'dbus-native';
import type { Desktop, Hotkey } from '../../desktop.ts';
import { desktopFamily } from '../family.ts';
import { portalTrigger } from '../key-names.ts';
import type { Portal } from './portal.ts';

type Bound = [id: string, { trigger_description?: string }][];

const name = 'GlobalShortcuts';
// Plasma keeps a group of shortcuts for each token that it has ever seen.
const sessionToken = 'smrthub';

/** The desktop may ask the user first, so no hotkey counts as registered until the portal reports its keys. */
export function portalHotkeys(
  portal: Portal,
  onPress: () => void,
  onAnswer: (isRefused: boolean) => void,
): Desktop['registerHotkeys'] {
  let hotkeys: Hotkey[] = [];
  let session: string | undefined;
  let announced: Bound | undefined;
  let binding = { end: new AbortController(), done: Promise.resolve() };

  function report(bound: Bound, all: boolean): void {
    const triggers = new Map(bound.map(([id, { trigger_description }]) => [id, trigger_description]));
    if (all || bound.length > 0) onAnswer(hotkeys.length > 0 && bound.length === 0);
    for (const { verb, changed } of hotkeys.filter((hotkey) => all || triggers.has(hotkey.verb)))
      changed(triggers.get(verb) ? 'registered' : 'unavailable', triggers.get(verb) || undefined);
  }

  async function list(handle: string): Promise<Bound> {
    const { shortcuts = [] } = await portal.request({
      name,
      member: 'ListShortcuts',
      signature: 'o',
      body: [handle],
    });
    return shortcuts as Bound;
  }

  // A portal session can be bound only once, so each binding opens a new session.
  async function bind(signal: AbortSignal): Promise<Bound> {
    if (session) await portal.end('Session', session);
    [session, announced] = [undefined, undefined];
    if (hotkeys.length === 0 || signal.aborted) return [];
    const options = { session_handle_token: sessionToken };
    const created = await portal.request({ name, member: 'CreateSession', signature: '', body: [], options });
    const handle = String(created.session_handle);
    session = handle;
    if (await restoresShortcuts()) {
      const known = await list(handle);
      if (hotkeys.every(({ verb }) => known.some(([id]) => id === verb))) return known;
    }
    const wanted = hotkeys.map((hotkey) => [
      hotkey.verb,
      [
        ['description', new dbus.Variant('s', hotkey.title)],
        ['preferred_trigger', new dbus.Variant('s', portalTrigger(hotkey.binding))],
      ],
    ]);
    const { shortcuts } = await portal.request(
      { name, member: 'BindShortcuts', signature: 'oa(sa{sv})s', body: [handle, wanted, ''] },
      signal,
    );
    // Plasma 6.4.0 to 6.4.3 answer with no list. Plasma 5.27 has bound nothing, and its list is empty.
    return (shortcuts as Bound | undefined) ?? list(handle);
  }

  function rebind(): void {
    binding.end.abort();
    const end = new AbortController();
    const done = binding.done
      .then(() => bind(end.signal))
      // GNOME 48.0 announces the keys that it has bound, and then answers with an arbitrary code.
      .catch(() => announced ?? [])
      .then((bound) => (end.signal.aborted ? undefined : report(bound, true)));
    binding = { end, done };
  }

  portal.onRestart(rebind);
  portal.on(name, 'ShortcutsChanged', ([from, bound]) => {
    if (from !== session) return;
    announced = bound as Bound;
    report(announced, false);
  });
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

/** Plasma 6.0 to 6.3 bring a session's earlier shortcuts back by themselves, and open System Settings at each bind. */
async function restoresShortcuts(): Promise<boolean> {
  if (desktopFamily() !== 'kde') return false;
  const env = { ...process.env, QT_QPA_PLATFORM: 'offscreen' };
  const { stdout } = await promisify(execFile)('plasmashell', ['--version'], { env }).catch(() => ({
    stdout: '',
  }));
  return / 6\.[0-3]\./.test(stdout);
}
