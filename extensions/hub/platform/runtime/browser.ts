import { rmSync } from 'node:fs';
import { join } from 'node:path';
import config from '../../../../neutralino.config.json' with { type: 'json' };
import type { Paths } from '../../base/paths.ts';
import { findProgram, isExecutable, launch } from '../../base/process/programs.ts';

// The browsers that can show a page as an app window.
const browsers = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
  'brave-browser',
];

/** Windows and macOS keep browsers off the PATH. */
function installedBrowsers(): string[] {
  if (process.platform === 'darwin')
    return ['Google Chrome', 'Microsoft Edge', 'Brave Browser', 'Chromium'].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    );
  return ['ProgramFiles(x86)', 'ProgramFiles', 'LOCALAPPDATA']
    .flatMap((variable) => process.env[variable] ?? [])
    .flatMap((folder) =>
      ['Microsoft/Edge/Application/msedge.exe', 'Google/Chrome/Application/chrome.exe'].map((path) =>
        join(folder, path),
      ),
    );
}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

export function findBrowser(): string | undefined {
  return browsers.map(findProgram).find(Boolean) ?? installedBrowsers().find(isExecutable);
}

/**
 * Removes the files in which the browser remembers what was typed into a page. The window asks it not to, but
 * version 0.1.0 did not.
 */
export function clearFormHistory(paths: Paths): void {
  for (const name of ['Sessions', 'Web Data', 'Web Data-journal'])
    try {
      rmSync(join(paths.cache, 'browser', 'Default', name), { recursive: true, force: true });
    } catch {
      // Windows does not delete what a running browser has open. The next start tries again.
    }
}

export async function openAppWindow(browser: string, address: string, paths: Paths): Promise<void> {
  const { width, height } = config.modes.window;
  await launch(browser, [
    `--app=${address}`,
    `--window-size=${width},${height}`,
    // A profile of its own keeps the user's browser extensions away from their clips.
    `--user-data-dir=${join(paths.cache, 'browser')}`,
    '--class=smrthub',
    '--no-first-run',
    '--no-default-browser-check',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--password-store=basic',
    // The window needs loopback only, and the browser's own services must reach nothing.
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    '--no-proxy-server',
    // Hides the bar that warns about the flags above.
    '--test-type',
    // Chromium refuses to start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ]);
}
