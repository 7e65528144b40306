import { type ChildProcess, spawn } from 'node:child_process';
import { readFileSync, realpathSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import type { Flags } from '#core/settings/layers.ts';
import { replaceFile } from '../../base/fs/durable.ts';
import { entryPoint, packageRoot, portableFolder } from '../../base/installation.ts';
import type { Paths } from '../../base/paths.ts';
import { isExecutable } from '../../base/process/programs.ts';
import { windowUsesXwayland } from '../desktop/wayland/family.ts';
import { withPageKey } from './page-key.ts';
import { chooseWindowPort } from './port.ts';

/** What the launcher tells the extension. */
export interface Launch {
  flags: Flags;
  /**
   * The original values of the variables that were changed only for the window. An empty string means unset.
   */
  restoredEnv: Record<string, string>;
  pageKey: string;
}

const systems: Record<string, string> = { linux: 'linux', darwin: 'mac', win32: 'win' };

/** Text needs no GPU, and WebKitGTK starts and paints sooner without it. */
export const renderingEnv = { WEBKIT_DISABLE_COMPOSITING_MODE: '1' };

/** The executable's name in the release archive. */
export const runtimeFileName = `neutralino-${systems[process.platform]}_${process.arch}${process.platform === 'win32' ? '.exe' : ''}`;

export function cachedRuntime(paths: Paths): string {
  return join(paths.cache, 'neutralino-6.9.0', runtimeFileName);
}

export function findRuntime(paths: Paths): { path: string } | { missing: string } {
  const given = process.env.NEUTRALINO_BIN;
  const portable = portableFolder();
  // "neu build" names the executable after the app.
  const bundled = portable ? [join(portable, runtimeFileName.replace('neutralino', 'smrthub'))] : [];
  const path = (given ? [resolve(given)] : [...bundled, cachedRuntime(paths)]).find(isExecutable);
  if (path) return { path };
  return {
    missing: given
      ? 'NEUTRALINO_BIN does not name an executable file.'
      : 'The Neutralino runtime is not installed.',
  };
}

/** Opens the native window, which starts the supervisor as its extension. */
export async function launchRuntime(
  runtime: string,
  paths: Paths,
  flags: Flags,
  output: 'inherit' | 'ignore',
): Promise<ChildProcess> {
  // Neutralino writes beside its resources, so they are copied out of the package, which may be read-only.
  // They are a bundle, because in folder mode its server would follow "../" to any of the user's files.
  const folder = join(paths.run, 'window');
  const { bundle, pageKey } = withPageKey(
    readFileSync(join(portableFolder() ?? join(packageRoot, 'dist'), 'resources.neu')),
  );
  replaceFile(join(folder, 'resources.neu'), bundle);
  const port = await chooseWindowPort(paths);
  const {
    SMRTHUB_HOME: home,
    XDG_DATA_HOME = '',
    XDG_CACHE_HOME = '',
    GDK_BACKEND = '',
    WEBVIEW2_USER_DATA_FOLDER = '',
  } = process.env;
  // The web view's files belong under SMRTHUB_HOME too. `restoredEnv` hides these variables from programs
  // that the hub opens.
  const webView = join(paths.cache, 'web-view');
  const contained = home && {
    SMRTHUB_HOME: resolve(home),
    XDG_DATA_HOME: webView,
    XDG_CACHE_HOME: webView,
    WEBVIEW2_USER_DATA_FOLDER: webView,
  };
  const backend = windowUsesXwayland() && { GDK_BACKEND: 'x11' };
  const launch: Launch = {
    flags,
    pageKey,
    restoredEnv: { XDG_DATA_HOME, XDG_CACHE_HOME, GDK_BACKEND, WEBVIEW2_USER_DATA_FOLDER },
  };
  const path = folder.replaceAll(sep, '/');
  // Neutralino writes its folder into a script between single quotes, and escapes nothing. Where that would
  // break the script, the page reads it as text instead.
  const injection = /['\\\r\n]/.test(path + realpathSync(folder).replaceAll(sep, '/'))
    ? ['--window-inject-globals=false']
    : [];
  return spawn(
    runtime,
    [`--path=${path}`, '--res-mode=bundle', '--mode=window', `--port=${port}`, ...injection],
    {
      // GTK takes the window's class from this.
      argv0: 'smrthub',
      cwd: folder,
      stdio: ['ignore', output, output],
      env: {
        ...renderingEnv,
        ...process.env,
        ...contained,
        ...backend,
        // Neutralino passes its extension no arguments, and a variable needs no quoting for the shell.
        SMRTHUB_NODE: process.execPath,
        SMRTHUB_EXTENSION: entryPoint('extension'),
        SMRTHUB_LAUNCH: JSON.stringify(launch),
      },
    },
  );
}
