import { createEffect, createSignal, on } from 'solid-js';
import type { Position } from '#core/protocol/window.ts';
import { railExtraWidth, rowHeight, widthLimits } from '#core/window-limits.ts';
import type { Hub } from '../connection/hub.ts';
import type { Shell } from '../shell/shell.ts';
import type { PreferenceStore } from './preferences.ts';

/** The window's size, place and visibility. */
export interface Frame extends PreferenceStore {
  expand(): void;
  toggleRail(): void;
  toggleOnTop(): void;
  /** Hides the window while a task such as a screen snip runs. */
  whileHidden(task: () => Promise<unknown>): void;
  /** Changes each time that the window is brought forward. */
  showCount(): number;
}

// The compositor needs a moment to take the window off the screen.
const fadeMs = 250;
const titleBarHeight = 32;

export function createFrame(hub: Hub, shell: Shell, { preferences, loaded, change }: PreferenceStore): Frame {
  const [showCount, setShowCount] = createSignal(0);
  let placed = false;
  let last: Promise<unknown> = loaded;
  // Window operations are queued, so that a quick second key press sees the result of the first.
  function enqueue(step: () => Promise<unknown>): Promise<void> {
    last = last.then(step).catch(() => {});
    return last as Promise<void>;
  }
  const host = shell.integrate(hub, () => enqueue(saveBounds));

  async function saveBounds(): Promise<void> {
    // Before the first placement, the position is the desktop's choice and is not worth saving.
    if (!placed || !(await host.isVisible())) return;
    const { x, y, width, height } = await host.measure();
    const isTall = !preferences.collapsed && innerHeight > 3 * rowHeight;
    await change({
      position: { x, y },
      size: { width, height: isTall ? height : (preferences.size?.height ?? height) },
    });
  }

  async function fit(position?: Position): Promise<void> {
    const { min, max } = widthLimits(screen.availWidth);
    const { width, height } = preferences.size ?? (await host.measure());
    const minHeight = host.heightFor((preferences.collapsed ? 2 : 8) * rowHeight);
    const maxHeight = preferences.collapsed
      ? minHeight
      : Math.max(minHeight, screen.availHeight - titleBarHeight);
    await host.place({
      position,
      size: {
        width: Math.min(max, Math.max(min, width)),
        height: Math.min(maxHeight, Math.max(minHeight, height)),
      },
      limits: { least: { width: min, height: minHeight }, most: { width: max, height: maxHeight } },
    });
    placed = true;
  }

  async function setCollapsed(collapsed: boolean): Promise<void> {
    if (collapsed === preferences.collapsed) return;
    await saveBounds();
    await change({ collapsed });
    await fit();
  }

  async function show(): Promise<void> {
    const wasHidden = !(await host.isVisible());
    await host.show();

    setShowCount(showCount() + 1);
    if (wasHidden || !placed) await restore();
  }

  /** Restores the saved bounds, because a window manager repositions a window each time that it appears. */
  async function restore(): Promise<void> {
    await fit(preferences.position);
    if (preferences.onTop) await host.keepOnTop(true);
  }

  async function cycle(): Promise<void> {
    if (!(await host.isVisible())) return show();
    if (!preferences.collapsed) return setCollapsed(true);
    await saveBounds();
    await change({ collapsed: false });
    await host.hide();
  }

  hub.onWindowCommand((command) => {
    if (command === 'close') void enqueue(saveBounds).then(host.close);
    else void enqueue(command === 'toggle' ? cycle : show);
  });
  createEffect(on(hub.connection, (link) => link === 'open' && !placed && enqueue(restore)));
  // There is no event for a window move, so the position is saved on blur and when the pointer enters.
  addEventListener('blur', () => enqueue(saveBounds));
  document.documentElement.addEventListener('pointerenter', () => enqueue(saveBounds));
  let resizing: number | undefined;
  addEventListener('resize', () => {
    clearTimeout(resizing);
    resizing = setTimeout(() => enqueue(saveBounds), fadeMs);
  });

  return {
    preferences,
    loaded,
    change,
    showCount,
    expand: () => void enqueue(() => setCollapsed(false)),
    toggleRail: () =>
      void enqueue(async () => {
        await saveBounds();
        const { width, height } = preferences.size ?? (await host.measure());
        const room = Math.max(0, widthLimits(screen.availWidth).max - width);
        const gain = preferences.railOpen ? -preferences.railGain : Math.min(railExtraWidth, room);
        await Promise.all([
          change({ railOpen: !preferences.railOpen, railGain: gain, size: { width: width + gain, height } }),
          fit(),
        ]);
      }),
    toggleOnTop: () =>
      void enqueue(async () => {
        await host.keepOnTop(!preferences.onTop).catch(hub.notifyFailure('Not pinned'));
        await change({ onTop: !preferences.onTop });
      }),
    whileHidden: (task) =>
      void enqueue(async () => {
        if (!host.canReopen) return void task();
        await saveBounds();
        await host.hide();
        await new Promise((resolve) => setTimeout(resolve, fadeMs));
        await task().finally(show);
      }),
  };
}
