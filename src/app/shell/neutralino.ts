import { app, events, extensions, init, window as nativeWindow } from '@neutralinojs/lib';
import { extensionEvent, extensionId } from '#core/protocol/envelope.ts';
import type { Host, Shell } from './shell.ts';
import { showTray } from './tray.ts';

export function neutralinoShell(): Shell {
  return {
    connect(listener) {
      void events.on('extensionReady', ({ detail }) => detail === extensionId && listener.opened());
      void events.on(
        'extClientDisconnect',
        ({ detail }) => detail === extensionId && listener.closed('lost'),
      );
      void events.on(extensionEvent, ({ detail }) => listener.received(detail));
      init();
      // It fails only when the hub has just gone, which the disconnect event reports.
      return (request) => void extensions.dispatch(extensionId, extensionEvent, request).catch(() => {});
    },
    integrate(hub, leave) {
      const trayIsUp = showTray(hub);
      void events.on('windowClose', async () => {
        await leave();
        // Neutralino reports success even where nothing shows the icon, so the hub is asked too.
        const canHide = trayIsUp() && (await hub.call('window.hasTray', {}).catch(() => false));
        if (canHide) await nativeWindow.hide();
        else await hub.call('hub.exit', {}).catch(() => app.exit());
      });
      void events.on('filesDropped', ({ detail: paths }) => {
        if (paths.length > 0) void hub.run('extract-documents-structured', { paths });
      });
      return host;
    },
  };
}

const host: Host = {
  async measure() {
    const [{ width = 0, height = 0 }, { x = 0, y = 0 }] = await Promise.all([
      nativeWindow.getSize(),
      nativeWindow.getPosition(),
    ]);
    return { width, height, x, y };
  },
  resize: (size, least, most) =>
    nativeWindow.setSize({
      ...size,
      minWidth: least.width,
      minHeight: least.height,
      maxWidth: most.width,
      maxHeight: most.height,
      resizable: true,
    }),
  move: ({ x, y }) => nativeWindow.move(x, y),
  // With the desktop's text scaled, a pixel of the page is more than one of the window.
  heightFor: async (pageHeight) => Math.round((pageHeight * (await host.measure()).width) / innerWidth),
  keepOnTop: (onTop) => nativeWindow.setAlwaysOnTop(onTop),
  isVisible: () => nativeWindow.isVisible(),
  async show() {
    await nativeWindow.show();
    await nativeWindow.focus();
  },
  hide: () => nativeWindow.hide(),
  // The hub ends the runtime itself.
  close() {},
  canReturn: true,
};
