import { machine } from 'node:os';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { need } from '../../../support/needs.ts';
import { createOwner } from '../../../support/owner.ts';
import { eventually, scopedSuite } from '../../../support/scope.ts';
import { drag, showPicture, windowShown } from '../../../support/screen.ts';
import { clipboardOwnedBy } from '../../../support/x11.ts';
import { openApp } from './app.ts';
import { appTitle, desktopContract } from './contract.ts';
import { keeperContract } from './keepers.ts';
import { mimeFormats, pasteWith, registerHandler, startNotifications } from './linux.ts';

const test = scopedSuite('X11');
const desktop = await startDesktop({ bus: true });
const notified = await startNotifications(desktop);
const owner = await createOwner(desktop, { title: appTitle });
const instance = createInstance(desktop.env);

const hub = await instance.serve();

desktopContract(test, {
  instance,
  hub,
  app: 'Scripted',
  notified,
  opened: registerHandler(instance),
  copy: (content) => owner.offer(mimeFormats(content)),
  paste: pasteWith(desktop.paste),
  pressSave: () => desktop.press('ctrl+shift+s'),
  async select(png) {
    await showPicture(desktop, png, 300, 500);
    return () => windowShown(desktop, 'SmrtHub snip').then(() => drag(desktop, [302, 502], [715, 575]));
  },
  async openEditor() {
    const editor = desktop.start('zenity', ['--entry', '--title=An editor']);
    await desktop.focus('An editor');
    return async () => {
      await desktop.press('Return');
      return editor.output;
    };
  },
});

let xfce = null;
keeperContract(test, 'xfsettingsd', {
  instance,
  hub,
  async open() {
    need('xfce');
    desktop.start(`/usr/lib/${machine()}-linux-gnu/xfce4/xfconf/xfconfd`, []);
    await eventually(async () => (await desktop.run('xfconf-query', ['--list'])).status === 0);
    xfce = desktop.start('xfsettingsd', ['--sm-client-disable', '--disable-wm-check', '--replace']);
    await clipboardOwnedBy(desktop, xfce.pid, 'CLIPBOARD_MANAGER');
    return openApp({ ...desktop, tap: () => desktop.press('F7') }, { title: 'A vault', backend: 'x11' });
  },
  kept: {
    isRestored: (text) =>
      clipboardOwnedBy(desktop, xfce.pid).then(
        async () => String(await desktop.paste('text/plain')) === text,
      ),
  },
});

test.run();
