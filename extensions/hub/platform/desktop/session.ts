// A new login has new addresses for its display and its bus. `smrthub` passes them to a hub that has lost its
// own through a private file, so that no caller of the API can point the hub at another display.
import { existsSync, readFileSync, rmSync, watch } from 'node:fs';
import { join } from 'node:path';
import { replaceFile } from '../../base/fs/durable.ts';
import type { Paths } from '../../base/paths.ts';

const variables = [
  'DISPLAY',
  'XAUTHORITY',
  'WAYLAND_DISPLAY',
  'XDG_RUNTIME_DIR',
  'XDG_CURRENT_DESKTOP',
  'DBUS_SESSION_BUS_ADDRESS',
  'SWAYSOCK',
  'HYPRLAND_INSTANCE_SIGNATURE',
];

const fileOf = (paths: Paths): string => join(paths.run, 'desktop-session');

export function offerSession(paths: Paths): void {
  replaceFile(fileOf(paths), JSON.stringify(process.env, variables));
}

/** Moves this process to the session that was offered, if any. */
export function adoptSession(paths: Paths): void {
  const offered = readOffer(paths);
  for (const name of offered ? variables : []) {
    if (offered?.[name]) process.env[name] = offered[name];
    else delete process.env[name];
  }
}

/** A new Wayland session reuses the compositor's address, so the hub reconnects but keeps stale ones for the rest. */
export function isSessionRenewed(paths: Paths): boolean {
  const offered = readOffer(paths);
  if (!offered?.WAYLAND_DISPLAY || offered.WAYLAND_DISPLAY !== process.env.WAYLAND_DISPLAY) return false;
  // A shell that has outlived its own session, as under tmux, offers files that are gone.
  if ([offered.XAUTHORITY, offered.SWAYSOCK].some((path) => path && !existsSync(path))) return false;
  return variables.some((name) => offered[name] && offered[name] !== process.env[name]);
}

/** Calls the listener whenever a session may have been offered. */
export function watchOffers(paths: Paths, listener: () => void): void {
  try {
    watch(paths.run, { persistent: false }, listener).on('error', () => {});
  } catch {
    // The system has run out of watches.
    setInterval(listener, 2000).unref();
  }
}

export function discardSession(paths: Paths): void {
  rmSync(fileOf(paths), { force: true });
}

function readOffer(paths: Paths): NodeJS.ProcessEnv | undefined {
  try {
    return JSON.parse(readFileSync(fileOf(paths), 'utf8'));
  } catch {
    return undefined;
  }
}
