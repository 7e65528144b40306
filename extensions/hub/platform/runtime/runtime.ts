import type { ChildProcess } from 'node:child_process';
import { readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import type { Flags } from '#core/settings/layers.ts';
import { replaceFile } from '../../base/fs/durable.ts';
import { entryPoint, packageRoot, portableFolder } from '../../base/installation.ts';
import type { Paths } from '../../base/paths.ts';
import { isExecutable } from '../../base/process/programs.ts';
import type { Program } from '../../base/process/shell-wait.ts';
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

// GTK takes the window's class from the name that the program is started by.
const programName = 'smrthub';

const systems: Record<string, string> = { linux: 'linux', darwin: 'mac', win32: 'win' };

/** What WebKitGTK can do without. The user's own values win. */
export const webViewEnv = {
  // Text needs no GPU, and the window starts and paints sooner without it.
  WEBKIT_DISABLE_COMPOSITING_MODE: '1',
  // The page's script is too light to gain from the optimising compilers.
  JSC_useDFGJIT: '0',
  // The page talks only to loopback.
  GIO_USE_PROXY_RESOLVER: 'dummy',
};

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

/** Prepares the native window, which starts the supervisor as its extension. */
export async function prepareRuntime(runtime: string, paths: Paths, flags: Flags): Promise<Program> {
  // Neutralino writes beside its resources, so they are copied out of the package, which may be read-only.
  // They are a bundle, because in folder mode its server would follow "../" to any of the user's files.
  const folder = join(paths.run, 'window');
  const { bundle, pageKey } = withPageKey(
    readFileSync(join(portableFolder() ?? join(packageRoot, 'dist'), 'resources.neu')),
  );
  replaceFile(join(folder, 'resources.neu'), bundle);
  const port = await chooseWindowPort(paths);
  const home = process.env.SMRTHUB_HOME;
  // The web view's files belong under SMRTHUB_HOME too.
  const webView = join(paths.cache, 'web-view');
  const windowEnv = {
    ...Object.fromEntries(Object.entries(webViewEnv).filter(([name]) => !(name in process.env))),
    ...(home && { XDG_DATA_HOME: webView, XDG_CACHE_HOME: webView, WEBVIEW2_USER_DATA_FOLDER: webView }),
    ...(windowUsesXwayland() && { GDK_BACKEND: 'x11' }),
  };
  // This hides the window's variables from the hub, and from programs that it opens.
  const restoredEnv = Object.fromEntries(
    Object.keys(windowEnv).map((name) => [name, process.env[name] ?? '']),
  );
  const launch: Launch = { flags, pageKey, restoredEnv };
  const path = folder.replaceAll(sep, '/');
  // Neutralino writes its folder into a script between single quotes, and escapes nothing. Where that would
  // break the script, the page reads it as text instead.
  const injection = /['\\\r\n]/.test(path + realpathSync(folder).replaceAll(sep, '/'))
    ? ['--window-inject-globals=false']
    : [];
  return {
    path: runtime,
    args: [`--path=${path}`, '--res-mode=bundle', '--mode=window', `--port=${port}`, ...injection],
    cwd: folder,
    env: {
      ...windowEnv,
      ...(home && { SMRTHUB_HOME: resolve(home) }),
      // Neutralino passes its extension no arguments, and a variable needs no quoting for the shell.
      SMRTHUB_NODE: process.execPath,
      SMRTHUB_EXTENSION: entryPoint('extension'),
      SMRTHUB_LAUNCH: JSON.stringify(launch),
    },
  };
}

export function spawnRuntime({ path, args, cwd, env }: Program, output: 'inherit' | 'ignore'): ChildProcess {
  return process.getBuiltinModule('node:child_process').spawn(path, args, {
    argv0: programName,
    cwd,
    stdio: ['ignore', output, output],
    env: { ...process.env, ...env },
  });
}

/** A shell cannot rename the program that it starts, so it gets a link. Returns nothing on a disk without links. */
export function linkedRuntime(program: Program): Program | undefined {
  const link = join(program.cwd ?? '', programName);
  try {
    rmSync(link, { force: true });
    symlinkSync(program.path, link);
    return { ...program, path: link };
  } catch {
    return undefined;
  }
}
