import type { PopupRequest } from '#core/protocol/window.ts';
import type { Popup } from '../desktop.ts';
import type { X11Desktop } from '../x11/adapter.ts';
import type { AppWindow, Compositor } from './compositor.ts';
import { isOwnWindow } from './paste.ts';

/** XWayland moves the window, but knows neither the pointer nor the focus while they are in a Wayland app. */
export async function popUp(
  compositor: Compositor,
  x11: X11Desktop | undefined,
  request: PopupRequest,
): Promise<Popup | undefined> {
  const focused = async (): Promise<AppWindow | undefined> =>
    (await compositor.windows()).find(({ isFocused }) => isFocused);
  const [previous, pointer] = await Promise.all([focused(), compositor.pointer?.()]);
  const popup = await x11?.popUpWindow(request, pointer);
  if (!popup) return undefined;

  async function focus(): Promise<void> {
    const own = (await compositor.windows()).find(isOwnWindow);
    if (own && !own.isFocused) await compositor.focus(own);
  }

  await focus();
  return {
    focus,
    async close() {
      const current = await focused();
      await popup.close();
      if (previous && current && isOwnWindow(current)) await compositor.focus(previous);
    },
  };
}
