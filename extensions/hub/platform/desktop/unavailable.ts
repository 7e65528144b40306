import { HubError } from '#core/errors.ts';
import type { Desktop } from './desktop.ts';

/** The adapter used when there is no desktop, so that saving files and searching still work. */
export function unavailableDesktop(detail: string, fix: string): Desktop {
  const refuse = (): Promise<never> => Promise.reject(new HubError('no_desktop', `${detail} ${fix}`));
  return {
    watchClipboard: refuse,
    awaitPendingCopy: refuse,
    writeClipboard: refuse,
    open: refuse,
    placeWindow: async () => 'unsupported',
    keepWindowOnTop: refuse,
    previousWindow: async () => undefined,
    pasteIntoPrevious: refuse,
    pointerPosition: async () => undefined,
    snip: refuse,
    pick: refuse,
    choose: refuse,
    registerHotkeys: async (hotkeys) => hotkeys.map(() => 'unavailable'),
    notify() {},
    hasTray: async () => false,
    async raiseWindow() {},
    checks: () => [{ name: 'clipboard', status: 'failed', detail, fix }],
    close() {},
  };
}
