import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { createOwner } from '../../../support/owner.ts';
import { scopedSuite } from '../../../support/scope.ts';
import { drag, showPicture, windowShown } from '../../../support/screen.ts';
import { appTitle, desktopContract } from './contract.ts';
import { mimeFormats, pasteWith, startNotifications } from './linux.ts';

const test = scopedSuite('X11');
const desktop = await startDesktop({ bus: true });
const notified = await startNotifications(desktop);
const owner = await createOwner(desktop, { title: appTitle });
const instance = createInstance(desktop.env);

desktopContract(test, {
  instance,
  hub: await instance.serve(),
  app: 'Scripted',
  notified,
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

test.run();
