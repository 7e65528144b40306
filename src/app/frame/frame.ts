import { createEffect, createSignal, on } from 'solid-js';
import type { Position } from '#core/protocol/window.ts';
import { railExtraWidth, rowHeight, widthLimits } from '#core/window-limits.ts';
import type { Hub } from '../connection/hub.ts';
import type { Shell } from '../shell/shell.ts';
import type { Remembered } from './preferences.ts';

/** The window's size, place and visibility. */
export interface Frame extends Remembered {
  expand(): void;
  toggleRail(): void;
  toggleOnTop(): void;
  /** Keeps the window out of the way of a snip. */
  whileHidden(task: () => Promise<unknown>): void;
  /** Changes each time that the window is brought forward. */
  showings(): number;
}

// The compositor needs a moment to take the window off the screen.
const fadeMs = 250;
const titleBarHeight = 32;

export function createFrame(hub: Hub, shell: Shell, { now, loaded, change }: Remembered): Frame {
  const [showings, setShowings] = createSignal(0);
  let placed = false;
  let last: Promise<unknown> = loaded;
  // A quick second key press must see what the first one did.
  function inTurn(step: () => Promise<unknown>): Promise<void> {
    last = last.then(step).catch(() => {});
    return last as Promise<void>;
  }
  const host = shell.integrate(hub, () => inTurn(remember));

  async function remember(): Promise<void> {
    // Until then the window stands where the desktop put it.
    if (!placed || !(await host.isVisible())) return;
    const { x, y, width, height } = await host.measure();
    const isTall = !now.collapsed && innerHeight > 3 * rowHeight;
    await change({
      position: { x, y },
      size: { width, height: isTall ? height : (now.size?.height ?? height) },
    });
  }

  async function fit(position?: Position): Promise<void> {
    const { min, max } = widthLimits(screen.availWidth);
    const { width, height } = now.size ?? (await host.measure());
    const least = host.heightFor((now.collapsed ? 2 : 8) * rowHeight);
    const most = now.collapsed ? least : Math.max(least, screen.availHeight - titleBarHeight);
    await host.place({
      position,
      size: { width: Math.min(max, Math.max(min, width)), height: Math.min(most, Math.max(least, height)) },
      limits: { least: { width: min, height: least }, most: { width: max, height: most } },
    });
    placed = true;
  }

  async function setCollapsed(collapsed: boolean): Promise<void> {
    if (collapsed === now.collapsed) return;
    await remember();
    await change({ collapsed });
    await fit();
  }

  async function show(): Promise<void> {
    const wasHidden = !(await host.isVisible());
    await host.show();

    setShowings(showings() + 1);
    if (wasHidden || !placed) await restore();
  }

  /** A window manager places a window anew each time that it appears. */
  async function restore(): Promise<void> {
    await fit(now.position);
    if (now.onTop) await host.keepOnTop(true);
  }

  async function cycle(): Promise<void> {
    if (!(await host.isVisible())) return show();
    if (!now.collapsed) return setCollapsed(true);
    await remember();
    await change({ collapsed: false });
    await host.hide();
  }

  hub.onWindowCommand((command) => {
    if (command === 'close') void inTurn(remember).then(host.close);
    else void inTurn(command === 'toggle' ? cycle : show);
  });
  createEffect(on(hub.link, (link) => link === 'open' && !placed && inTurn(restore)));
  // No event tells of a move, so the place is noted whenever the user turns to something else.
  addEventListener('blur', () => inTurn(remember));
  document.documentElement.addEventListener('pointerenter', () => inTurn(remember));
  let resizing: number | undefined;
  addEventListener('resize', () => {
    clearTimeout(resizing);
    resizing = setTimeout(() => inTurn(remember), fadeMs);
  });

  return {
    now,
    loaded,
    change,
    showings,
    expand: () => void inTurn(() => setCollapsed(false)),
    toggleRail: () =>
      void inTurn(async () => {
        await remember();
        const { width, height } = now.size ?? (await host.measure());
        const room = Math.max(0, widthLimits(screen.availWidth).max - width);
        const gain = now.railOpen ? -now.railGain : Math.min(railExtraWidth, room);
        await Promise.all([
          change({ railOpen: !now.railOpen, railGain: gain, size: { width: width + gain, height } }),
          fit(),
        ]);
      }),
    toggleOnTop: () =>
      void inTurn(async () => {
        await host.keepOnTop(!now.onTop).catch(hub.complain('Not pinned'));
        await change({ onTop: !now.onTop });
      }),
    whileHidden: (task) =>
      void inTurn(async () => {
        if (!host.canReturn) return void task();
        await remember();
        await host.hide();
        await new Promise((resolve) => setTimeout(resolve, fadeMs));
        await task().finally(show);
      }),
  };
}
