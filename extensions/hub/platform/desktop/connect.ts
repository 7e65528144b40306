import type { Desktop } from './desktop.ts';
import { unavailableDesktop } from './unavailable.ts';

/**
 * Picks the adapter for this system. It never throws: an unreachable desktop reports the cause in its checks.
 * The adapter calls `onLost` when it must be replaced by a new one.
 */
export async function connectDesktop(onLost: () => void): Promise<Desktop> {
  const { platform, env } = process;
  const reinstall = 'Install SmrtHub again, with its optional packages.';
  const session = 'Start SmrtHub inside a desktop session, with DISPLAY or WAYLAND_DISPLAY set.';
  if (platform === 'win32')
    return attempt('The Windows desktop', reinstall, async () =>
      (await import('./windows/adapter.ts')).connectWindows(onLost),
    );
  if (platform === 'darwin')
    return attempt('The macOS desktop', reinstall, async () =>
      (await import('./macos/adapter.ts')).connectMacos(onLost),
    );
  if (env.WAYLAND_DISPLAY)
    return attempt('The Wayland compositor', session, async () =>
      (await import('./wayland/adapter.ts')).connectWayland(onLost),
    );
  if (env.DISPLAY)
    return attempt(
      'The X server',
      'Start SmrtHub inside an X11 session, with DISPLAY and XAUTHORITY set.',
      async () => (await import('./x11/adapter.ts')).connectX11(onLost),
    );
  return unavailableDesktop('There is no desktop: DISPLAY is not set.', session);
}

function attempt(what: string, fix: string, connect: () => Promise<Desktop>): Promise<Desktop> {
  return connect().catch((error: Error) => ({
    ...unavailableDesktop(`${what} cannot be used (${error.message.trim()}).`, fix),
    isUnreachable: true,
  }));
}
