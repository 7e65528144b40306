import { window as nativeWindow } from '@neutralinojs/lib';
import type { Bounds, Placement } from '#core/protocol/window.ts';
import type { Hub } from '../connection/hub.ts';
import type { Host } from './shell.ts';

/**
 * Neutralino 6.9 calls GTK from its server's thread, and a move or a resize that meets a repaint freezes the window
 * for good. So the hub asks the window manager, and the runtime is used only where that cannot find the window.
 */
export function nativeHost(hub: Hub): Host {
  let hubCanPlace = true;

  async function viaHub(placement: Placement): Promise<Bounds | undefined> {
    if (!hubCanPlace) return undefined;
    const params = { ...scaled(placement, devicePixelRatio), pid: Number(window.NL_PID) };
    const bounds = await hub.call('window.place', params);
    // On X11 a miss only means that the window is not up yet.
    if (bounds === 'absent') throw new Error('The window is not on the screen.');
    hubCanPlace = bounds !== 'unsupported';
    return bounds === 'unsupported' ? undefined : scaled(bounds, 1 / devicePixelRatio);
  }

  async function viaRuntime({ position, size, limits }: Placement): Promise<void> {
    if (position) await nativeWindow.move(position.x, position.y);
    if (!size || !limits) return;
    const { least, most } = limits;
    await nativeWindow.setSize({
      ...size,
      minWidth: least.width,
      minHeight: least.height,
      maxWidth: most.width,
      maxHeight: most.height,
      resizable: true,
    });
  }

  return {
    async measure() {
      const bounds = await viaHub({});
      if (bounds) return bounds;
      const [{ width = 0, height = 0 }, { x = 0, y = 0 }] = [
        await nativeWindow.getSize(),
        await nativeWindow.getPosition(),
      ];
      return { width, height, x, y };
    },
    place: async (placement) => (await viaHub(placement)) ?? viaRuntime(placement),
    heightFor: (pageHeight) => pageHeight,
    keepOnTop: (onTop) =>
      hubCanPlace ? hub.call('window.keepOnTop', { onTop }) : nativeWindow.setAlwaysOnTop(onTop),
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
}

function scaled<Value>(value: Value, factor: number): Value {
  return JSON.parse(JSON.stringify(value), (_, part) =>
    typeof part === 'number' ? Math.round(part * factor) : part,
  );
}
