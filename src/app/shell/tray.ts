import { app, events, os, type TrayMenuItem } from '@neutralinojs/lib';
import { createEffect, createMemo, createSignal } from 'solid-js';
import { actionMenuItems } from '#core/actions.ts';
import type { Hub } from '../connection/hub.ts';

/** Keeps the tray menu in step with the hub. Returns whether the icon could be made. */
export function showTray(hub: Hub): () => boolean {
  const [isUp, setUp] = createSignal(false);
  const paused = createMemo(() => hub.state()?.paused ?? false);

  createEffect(() => {
    const icon = `/resources/icons/${paused() ? 'paused' : 'app'}.png`;
    os.setTray({ icon, menuItems: menuItems(paused()) }).then(
      () => setUp(true),
      () => setUp(false),
    );
  });

  void events.on('trayMenuItemClicked', ({ detail }) => {
    // Exit must work even when the hub does not.
    if (hub.connection() !== 'open' && detail.id === 'exit-smrthub') void app.exit();
    else {
      const picked = actionMenuItems(paused()).find(({ key }) => key === detail.id);
      if (picked) void hub.run(picked.action.verb, picked.args);
    }
  });
  return isUp;
}

/** Neutralino's menus are flat, so groups are set apart by separators. */
function menuItems(paused: boolean): TrayMenuItem[] {
  const listed = actionMenuItems(paused).filter(({ action }) => action.trayGroup);
  return listed.flatMap(({ key, title, action }, index) => {
    const item = { id: key, text: title };
    return index > 0 && listed[index - 1]?.action.trayGroup !== action.trayGroup
      ? [{ text: '-' }, item]
      : [item];
  });
}
