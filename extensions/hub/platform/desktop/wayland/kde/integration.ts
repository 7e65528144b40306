import { findProgram } from '../../../../base/process/programs.ts';
import type { CopyGrace } from '../../copy-grace.ts';
import type { Bus } from '../../linux/bus.ts';
import type { Compositor } from '../compositor.ts';
import type { Integration } from '../integration.ts';
import { pasteKeys } from '../paste.ts';
import type { Connection } from '../protocol/connection.ts';
import { snipWithSpectacle } from '../snip.ts';
import type { Xwayland } from '../xwayland.ts';
import { allowKeys, fakeInput, pressKeys } from './fake-input.ts';
import { kdeHotkeys } from './hotkeys.ts';
import { loadScript } from './script.ts';

/** Works through a KWin script, KGlobalAccel and Spectacle. `onChange` reports that a service has come or gone. */
export async function integrateKde(
  bus: Bus,
  connection: Connection,
  xwayland: Xwayland,
  grace: CopyGrace,
  onChange: () => void,
): Promise<Integration> {
  const [kwin, accel] = await Promise.all([
    bus.service('org.kde.KWin', false),
    bus.service('org.kde.kglobalaccel', ''),
  ]);
  for (const service of [kwin, accel]) service.onOwnerChange(onChange);
  const script = kwin.isRunning() ? await loadScript(kwin, bus.uniqueName).catch(() => undefined) : undefined;
  const hotkeys = accel.isRunning() ? kdeHotkeys(accel, grace.hotkeyPressed) : undefined;
  let mayPressKeys = connection.has(fakeInput);

  const compositor: Compositor | undefined = script && {
    means: 'a KWin script',
    windows: () => script.ask('windows'),
    focus: ({ id }) => script.ask('focus', id),
    pointer: () => script.ask('pointer'),
    pressPaste: async (withShift) =>
      pressKeys(pasteKeys(withShift, (await xwayland.connect())?.keycodeOf('V'))),
    pasteCheck: () =>
      mayPressKeys
        ? { name: 'paste', status: 'ok', detail: "Through KWin's fake input." }
        : {
            name: 'paste',
            status: 'warning',
            detail: 'KWin does not let SmrtHub press keys, so an entry is only copied, not pasted.',
            remedy: 'Allow pasting',
          },
  };

  return {
    compositor,
    registerHotkeys: hotkeys?.registerHotkeys,
    snip: findProgram('spectacle') ? { means: 'Spectacle', take: snipWithSpectacle } : undefined,
    async remedy() {
      await allowKeys();
      mayPressKeys = true;
      return 'SmrtHub can now paste into other apps.';
    },
    close() {
      script?.unload();
      hotkeys?.close();
    },
  };
}
