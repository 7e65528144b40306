import { createEffect, createSignal, on } from 'solid-js';
import type { Bounds, Position, Size } from '#core/protocol/window.ts';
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
  /** While the window is lent to quick paste, the size that its page had. */
  poppedUp(): Size | undefined;
  popDown(): void;
  /** Resolves when the window has done all that was asked of it. */
  settled(): Promise<unknown>;
}

// The compositor needs a moment to take the window off the screen.
const fadeMs = 250;
const titleBarHeight = 32;
const popupSize = { width: 520, height: 444 };

export function createFrame(hub: Hub, shell: Shell, { preferences, loaded, change }: PreferenceStore): Frame {
  const [showCount, setShowCount] = createSignal(0);
  const [poppedUp, setPoppedUp] = createSignal<Size>();
  // Set while the window has the popup's bounds.
  let lent: { wasVisible: boolean; hidesAfter: boolean; bounds?: Bounds } | undefined;
  let placed = false;
  let last: Promise<unknown> = loaded;
  // Window operations are queued, so that a quick second key press sees the result of the first.
  function enqueue(step: () => Promise<unknown>): Promise<void> {
    last = last.then(step).catch(() => {});
    return last as Promise<void>;
  }
  const host = shell.integrate(hub, async () => {
    // The close button of quick paste closes only that.
    const isPopup = poppedUp() !== undefined;
    await enqueue(isPopup ? takeBack : saveBounds);
    return !isPopup;
  });

  async function saveBounds(): Promise<void> {
    // Before the first placement, the position is the desktop's choice and is not worth saving.
    if (!placed || lent || !(await host.isVisible())) return;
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

  async function lend(hidesAfter: boolean): Promise<void> {
    setPoppedUp((size) => size ?? { width: innerWidth, height: innerHeight });
    const again = lent !== undefined;
    lent ??= { wasVisible: await host.isVisible(), hidesAfter };
    const { placed: isPlaced } = await hub.call('window.popUp', { ...host.popupRequest(popupSize), again });
    if (isPlaced) return;
    await host.show();
    if (again) return;
    lent.bounds = await host.measure();
    const size = { width: popupSize.width, height: host.heightFor(popupSize.height) };
    await host.place({ size, limits: { least: size, most: size } });
  }

  async function takeBack(): Promise<void> {
    if (!lent) return;
    const { wasVisible, hidesAfter, bounds } = lent;
    try {
      const { restored } = await hub.call('window.popDown', {}).catch(() => ({ restored: false }));
      if (!restored) {
        if (bounds && !preferences.size)
          await change({ size: { width: bounds.width, height: bounds.height } });
        await fit(bounds ? { x: bounds.x, y: bounds.y } : preferences.position);
      }
      if (hidesAfter || !(wasVisible || restored)) await host.hide();
    } finally {
      lent = undefined;
      setPoppedUp(undefined);
    }
  }

  const popDown = (): void => void enqueue(takeBack);

  hub.onWindowCommand((command) => {
    if (command.startsWith('quick-paste')) return void enqueue(() => lend(command === 'quick-paste-only'));
    popDown();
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
    poppedUp,
    popDown,
    settled: () => last,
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
