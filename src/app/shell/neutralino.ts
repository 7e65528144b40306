import { app, events, extensions, init, window as nativeWindow } from '@neutralinojs/lib';
import { extensionEvent, extensionId } from '#core/protocol/envelope.ts';
import type { Shell } from './shell.ts';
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
    async obey(command) {
      // The hub ends the runtime itself.
      if (command === 'close') return;
      if (command === 'toggle' && (await nativeWindow.isVisible())) return nativeWindow.hide();
      await nativeWindow.show();
      await nativeWindow.focus();
    },
    integrate(hub) {
      const trayIsUp = showTray(hub);
      void events.on('windowClose', async () => {
        // Neutralino reports success even where nothing shows the icon, so the hub is asked too.
        const canHide = trayIsUp() && (await hub.call('window.hasTray', {}).catch(() => false));
        if (canHide) await nativeWindow.hide();
        else await hub.call('hub.exit', {}).catch(() => app.exit());
      });
    },
  };
}
