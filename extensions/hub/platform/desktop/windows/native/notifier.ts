import koffi from 'koffi';
import type { Notice } from '#core/protocol/state.ts';
import { sliceWhole } from '#core/text/excerpt.ts';
import { resourcePath } from '../../../../base/installation.ts';
import { user32 } from './libraries.ts';

const [add, change, remove] = [0, 1, 2];
const [withIconAndTip, withBalloon] = [0x6, 0x10];
const kinds = { info: 0x11, warning: 0x2, error: 0x3 };
const [iconImage, fromFileAtUsualSize] = [1, 0x50];
const shownMs = 10_000;

const iconData = koffi.struct({
  size: 'uint32',
  window: 'void *',
  id: 'uint32',
  flags: 'uint32',
  callback: 'uint32',
  icon: 'void *',
  tip: koffi.array('char16_t', 128),
  state: 'uint32',
  stateMask: 'uint32',
  message: koffi.array('char16_t', 256),
  version: 'uint32',
  title: koffi.array('char16_t', 64),
  kind: 'uint32',
  guid: koffi.array('uint32', 4),
  balloonIcon: 'void *',
});
const notifyIcon = koffi
  .load('shell32.dll')
  .func('Shell_NotifyIconW', 'int', ['uint32', koffi.pointer(iconData)]);
const loadImage = user32.func(
  'void *LoadImageW(void *instance, str16 path, uint32 type, int width, int height, uint32 flags)',
);

/** Windows shows a tray icon's balloon as a notification. The icon is removed when the notification ends. */
export function createNotifier(window: bigint): { notify(notice: Notice): void; close(): void } {
  const icon = loadImage(null, resourcePath('icons/app.ico'), iconImage, 0, 0, fromFileAtUsualSize);
  const identity = { size: koffi.sizeof(iconData), window, id: 1 };
  let hiding: NodeJS.Timeout | undefined;

  function close(): void {
    if (hiding) notifyIcon(remove, identity);
    clearTimeout(hiding);
    hiding = undefined;
  }

  return {
    close,
    notify({ level, title, message }) {
      // An empty message would hide the balloon.
      const texts = {
        title: sliceWhole(title, 0, 63),
        message: sliceWhole(message, 0, 255) || ' ',
      };
      // The calls are asynchronous, because Explorer may be busy. Adding an icon that already exists does
      // nothing.
      const balloon = { ...identity, ...texts, flags: withBalloon, kind: kinds[level] };
      notifyIcon.async(add, { ...identity, icon, tip: 'SmrtHub', flags: withIconAndTip }, () =>
        notifyIcon.async(change, balloon, () => {}),
      );
      hiding = hiding?.refresh() ?? setTimeout(close, shownMs);
    },
  };
}
