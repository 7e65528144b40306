import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { WindowCredentials } from '#core/protocol/methods/window.ts';
import type { HubEvent, Surface } from '#core/protocol/state.ts';
import { createQueue } from '../../base/async/queue.ts';
import type { Emit, Feature, OpenWindow } from '../../base/feature.ts';
import { replaceFile } from '../../base/fs/durable.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { LoggerFactory } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import { clearFormHistory, findBrowser, hasDisplay, openAppWindow } from '../../platform/runtime/browser.ts';
import { chooseWindowPort } from '../../platform/runtime/port.ts';
import { findRuntime, prepareRuntime, spawnRuntime } from '../../platform/runtime/runtime.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Loopback } from '../transport/loopback.ts';
import type { NativeWindow } from '../transport/neutralino.ts';
import type { Endpoint } from '../transport/session.ts';
import { createWindowKeeper } from './keeper.ts';
import { keepMenuShown } from './menu.ts';
import { popupHandlers } from './popup.ts';
import { throttleEvents } from './throttle.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  desktop: Desktop;
  endpoint: Endpoint;
  logger: LoggerFactory;
  emit: Emit;
  resident: boolean;
}

export interface Windows extends Feature<Handlers<'window'>> {
  attach(credentials: WindowCredentials): Promise<NativeWindow>;
  open: OpenWindow;
  /** Opens the window without the runtime, and returns its address. */
  openInBrowser(): Promise<string>;
  /** After a crash, takes over the previous hub's window. `first` is the one that started the supervisor. */
  resume(first: WindowCredentials | undefined): Promise<void>;
  /** Whether any page has connected to this hub. */
  hasShownPage(): boolean;
}

// Work that a window began goes on when the window is closed or reloaded, but for these, which only serve the page.
const pageBound = /^(?:hotkeys\.suspend|save\.pickFolder|entry\.search)$/;
// A window requested this recently is assumed to be still opening.
const openingMs = 5000;

/** The hub has at most one native window. A headless hub never loads either transport. */
export function startWindows(dependencies: Dependencies): Windows {
  const { paths, settings, desktop, endpoint: hub, emit, resident } = dependencies;
  const tokenFile = join(paths.run, 'window-token');
  const queue = createQueue();
  let native: NativeWindow | undefined;
  let loopback: Loopback | undefined;
  let askedAt = Number.NEGATIVE_INFINITY;
  const pages = new Set<(event: HubEvent) => void>();
  // What was requested while the window was still opening.
  let awaited: { event: HubEvent; onShown?(): void } | undefined;

  let hasShownPage = false;
  const keeper = createWindowKeeper(paths, desktop, () => queue.run(async () => native ?? launch()));
  clearFormHistory(paths);

  const endpoint: Endpoint = {
    dispatch: hub.dispatch,
    outlivesCaller: (method) => !pageBound.test(method),
    subscribe(listener) {
      const page = throttleEvents(listener);
      const stop = hub.subscribe(page.send);
      pages.add(listener);
      if (!hasShownPage) keepMenuShown(desktop, settings, hub);
      hasShownPage = true;
      keeper.pageShown();
      if (awaited) listener(awaited.event);
      awaited?.onShown?.();
      awaited = undefined;
      return () => {
        pages.delete(listener);
        stop();
        page.stop();
      };
    },
  };

  async function serve(knownToken?: string): Promise<Loopback> {
    if (loopback) return loopback;
    const { newToken, serveLoopback } = await import('../transport/loopback.ts');
    const token = knownToken ?? newToken();
    replaceFile(tokenFile, token);
    loopback = await serveLoopback(endpoint, await chooseWindowPort(paths), token);
    return loopback;
  }

  async function openInBrowser(): Promise<string> {
    const server = await serve();
    const browser = settings.values()['window.mode'] !== 'address' && hasDisplay() && findBrowser();
    askedAt = performance.now();
    if (browser) await openAppWindow(browser, server.singleUseAddress(), paths);
    return server.address;
  }

  async function attach(credentials: WindowCredentials): Promise<NativeWindow> {
    const { connectNeutralino } = await import('../transport/neutralino.ts');
    const window = await connectNeutralino(endpoint, credentials);
    if (native) {
      emit({ event: 'window', data: { command: 'show' } });
      await window.close();
      return window;
    }
    native = window;
    askedAt = Number.NEGATIVE_INFINITY;
    keeper.attached(credentials);
    void window.closed.then(() => {
      native = undefined;
      keeper.lost();
    });
    return window;
  }

  async function launch(): Promise<{ address?: string }> {
    const runtime = findRuntime(paths);
    const isUsable = settings.values()['window.mode'] === 'auto' && hasDisplay() && !keeper.hasGivenUp();
    if (!('path' in runtime) || !isUsable) return { address: await openInBrowser() };
    askedAt = performance.now();
    // The hub's own output may be a pipe to a window that is gone.
    const child = spawnRuntime(await prepareRuntime(runtime.path, paths, {}), 'ignore');
    child.on('error', keeper.lost).on('exit', keeper.lost).unref();
    return {};
  }

  const present = (command: 'show' | 'toggle') => (): Promise<{ address?: string }> =>
    queue.run(async () => {
      if (native || loopback?.windowCount()) {
        askedAt = Number.NEGATIVE_INFINITY;
        emit({ event: 'window', data: { command } });
        if (command === 'show') await desktop.raiseWindow();
      } else if (performance.now() - askedAt > openingMs) return launch();
      return { address: native ? undefined : loopback?.address };
    });

  async function open(surface: Surface, onShown?: () => void): Promise<void> {
    awaited = pages.size === 0 ? { event: { event: 'surface', data: surface }, onShown } : undefined;
    for (const page of pages) page({ event: 'surface', data: surface });
    if (!awaited) onShown?.();
    await present('show')();
  }

  async function quickPaste(): Promise<{ address?: string }> {
    for (const page of pages) page({ event: 'window', data: { command: 'quick-paste' } });
    if (pages.size > 0) return {};
    awaited = { event: { event: 'window', data: { command: native ? 'quick-paste' : 'quick-paste-only' } } };
    return present('show')();
  }

  return {
    attach,
    open,
    openInBrowser: () => queue.run(openInBrowser),
    hasShownPage: () => hasShownPage,
    async resume(first) {
      const credentials = keeper.saved() ?? first;
      if (credentials) await attach(credentials).catch(keeper.lost);
      try {
        await serve(readFileSync(tokenFile, 'utf8'));
      } catch {
        // Without a token file, the previous hub had no browser window.
      }
    },
    handlers: {
      'window.show': present('show'),
      'window.toggle': present('toggle'),
      'window.quickPaste': quickPaste,
      ...popupHandlers(desktop),
      'window.settings': async (params) =>
        (await import('./settings-request.ts')).openSettingsPage(dependencies, open, params),
      'window.keepOnTop': ({ onTop }) => desktop.keepWindowOnTop(onTop).then(() => null),
      'window.place': ({ pid, ...placement }) => desktop.placeWindow(pid, placement),
      'window.attach': (credentials) => queue.run(() => attach(credentials)).then(() => null),
      'window.hasTray': () => desktop.hasTray(),
    },
    async stop() {
      if (!resident) return;
      keeper.stop();
      emit({ event: 'window', data: { command: 'close' } });
      loopback?.close();
      rmSync(tokenFile, { force: true });
      await native?.close();
    },
  };
}
