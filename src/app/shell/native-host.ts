import { window as nativeWindow } from '@neutralinojs/lib';
import type { Placement, PlacementResult } from '#core/protocol/window.ts';
import type { Hub } from '../connection/hub.ts';
import type { Host } from './shell.ts';

/**
 * Controls the native window through the hub and the window manager, because Neutralino 6.9 calls GTK from
 * its server thread and can freeze during a repaint. Neutralino is used only where the hub cannot find the
 * window.
 */
export function nativeHost(hub: Hub): Host {
  let hubCanPlace = true;
  let concealed: number | undefined;

  async function viaHub({ conceal, reveal, ...geometry }: Placement): Promise<PlacementResult | undefined> {
    if (!hubCanPlace) return undefined;
    const params = { ...scaled(geometry, devicePixelRatio), conceal, reveal, pid: Number(window.NL_PID) };
    const placed = await hub.call('window.place', params);
    if (placed === 'absent') throw new Error('The window is not on the screen.');
    hubCanPlace = placed !== 'unsupported';
    return placed === 'unsupported'
      ? undefined
      : { ...placed, bounds: scaled(placed.bounds, 1 / devicePixelRatio) };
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
      const placed = await viaHub({});
      if (placed) return placed.bounds;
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
    isVisible: async () => (hubCanPlace ? concealed === undefined : nativeWindow.isVisible()),
    async show() {
      // A window that is already visible is raised by the hub.
      if (concealed !== undefined) await viaHub({ reveal: concealed });
      else if (!hubCanPlace) await nativeWindow.show().then(() => nativeWindow.focus());
      concealed = undefined;
    },
    async hide() {
      if (concealed !== undefined) return;
      concealed = (await viaHub({ conceal: true }))?.handle;
      if (!hubCanPlace) await nativeWindow.hide();
    },
    popupRequest: (size) => ({
      size: scaled(size, devicePixelRatio),
      pid: Number(window.NL_PID),
      hidden: concealed,
    }),
    // There is nothing to do here, because the hub ends the Neutralino process.
    close() {},
    canReopen: true,
  };
}

function scaled<Value>(value: Value, factor: number): Value {
  return JSON.parse(JSON.stringify(value), (_, part) =>
    typeof part === 'number' ? Math.round(part * factor) : part,
  );
}
