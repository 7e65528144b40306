import { app, events, init } from '@neutralinojs/lib';
import { extensionEvent, extensionId } from '#core/protocol/envelope.ts';
import { addEditMenu } from './edit-menu.ts';
import { nativeHost } from './native-host.ts';
import { openRequestSocket } from './request-socket.ts';
import type { Shell } from './shell.ts';
import { showTray } from './tray.ts';

export function neutralinoShell(): Shell {
  return {
    connect(listener) {
      const requestSocket = openRequestSocket();
      void events.on(
        'extensionReady',
        ({ detail }) => detail === extensionId && requestSocket.then(listener.opened),
      );
      void events.on(
        'extClientDisconnect',
        ({ detail }) => detail === extensionId && listener.closed('lost'),
      );
      void events.on(extensionEvent, ({ detail }) => listener.received(detail));
      init();
      return (request) => void requestSocket.then((send) => send(request));
    },
    integrate(hub, leave) {
      const host = nativeHost(hub);
      addEditMenu();
      const trayIsUp = showTray(hub);
      void events.on('windowClose', async () => {
        if (!(await leave())) return;
        // Neutralino reports success even where nothing shows the icon, so the hub is asked too.
        const canHide = trayIsUp() && (await hub.call('window.hasTray', {}).catch(() => false));
        if (canHide) await host.hide();
        else await hub.call('hub.exit', {}).catch(() => app.exit());
      });
      void events.on('filesDropped', ({ detail: paths }) => {
        if (paths.length > 0) void hub.handleDroppedFiles(paths);
      });
      return host;
    },
  };
}
