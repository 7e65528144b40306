import type { Reoffer } from '#core/clips/offer.ts';
import type { Origin } from '#core/clips/source.ts';
import { hasExited, namesOfProcess } from '../linux/processes.ts';
import type { AppWindow, Compositor } from './compositor.ts';
import { findCopier } from './wl-copy.ts';

export interface Owner {
  origin: Origin;
  /** The process of the window that copied. */
  pid?: number;
  /** The process of a wl-copy that owns the clipboard. */
  copier?: number;
  reoffer?: Reoffer;
}

export function ownerOf(window: AppWindow | undefined): Owner {
  if (!window) return { origin: { appNames: [] } };
  const appNames = [...new Set([window.app, ...namesOfProcess(window.pid)])].filter(Boolean);
  return { origin: { appNames, windowTitle: window.title }, pid: window.pid };
}

/**
 * Wayland does not name the clipboard's owner, but only the focused app may copy. The exception is a
 * data-control program such as wl-copy, which keeps running while it owns the clipboard.
 */
export async function identifyOwner(compositor: Compositor | undefined, types: string[]): Promise<Owner> {
  const listing = compositor?.windows().catch(() => undefined);
  const copier = findCopier(types);
  const focused = ownerOf((await listing)?.find(({ isFocused }) => isFocused));
  if (!copier) return focused;
  // The focused app may have run it, so that app is listed too, for the exclusion check.
  return {
    origin: { appNames: ['wl-copy', ...focused.origin.appNames] },
    copier: copier.pid,
    reoffer: copier.reoffer,
  };
}

/** An app that quits gives up the clipboard after closing its windows, and maybe before its process ends. */
export async function hasQuit({ pid }: Owner, compositor: Compositor | undefined): Promise<boolean> {
  if (!pid) return false;
  if (hasExited(pid)) return true;
  return (await compositor?.windows().catch(() => undefined))?.every((window) => window.pid !== pid) ?? false;
}
