import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { toHubError } from '../../base/failure.ts';
import { portableFolder } from '../../base/installation.ts';
import { hasDisplay } from '../../platform/runtime/browser.ts';
import { findRuntime, launchRuntime } from '../../platform/runtime/runtime.ts';
import { downloadRuntime, wasDownloadTried } from '../../platform/runtime/runtime-download.ts';
import { openSettings } from '../../store/settings/store.ts';
import { isRunning, withRunningHub } from '../connection.ts';
import { supervise } from '../supervisor.ts';
import type { Terminal } from '../terminal.ts';

// A runtime that fails sooner than this never showed a window: it usually lacks a system library.
const startFailureMs = 4000;
const hubExitWaitMs = 5000;

/** Runs the app in the foreground, or brings the running one forward. */
export async function startApp(terminal: Terminal): Promise<void> {
  if (await isRunning(terminal)) {
    const shown = await withRunningHub(terminal, (call) => call('window.show', {}));
    return terminal.result(shown, shown.address && `SmrtHub's window is at ${shown.address}`);
  }
  const settings = openSettings(terminal.paths, terminal.flags).values();
  if (settings['window.mode'] === 'auto' && hasDisplay()) {
    const runtime = await obtainRuntime(terminal, settings['window.runtimeUrl']);
    const failure = 'path' in runtime ? await runNative(terminal, runtime.path) : runtime.missing;
    if (!failure) return;
    terminal.note(
      `${failure} SmrtHub works without it: the window is served to a browser, with no tray icon.`,
    );
  }
  process.exit(await supervise(process.execPath, { window: 'browser', flags: terminal.flags }));
}

async function obtainRuntime(terminal: Terminal, url: string): Promise<ReturnType<typeof findRuntime>> {
  const { paths } = terminal;
  const found = findRuntime(paths);
  if ('path' in found || process.env.NEUTRALINO_BIN || portableFolder() || wasDownloadTried(paths))
    return found;
  terminal.note('Downloading the Neutralino runtime. This is tried once.');
  return downloadRuntime(url, paths).then(
    () => findRuntime(paths),
    (error: unknown) => ({ missing: toHubError(error).message }),
  );
}

/** Resolves when the window has closed. If it never opened, the result says why. */
async function runNative(terminal: Terminal, runtime: string): Promise<string | undefined> {
  const started = performance.now();
  const window = await launchRuntime(runtime, terminal.paths, terminal.flags);
  let interrupted = false;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => {
      interrupted = true;
      window.kill();
    });
  }
  const [code] = await once(window, 'exit').catch(() => [1]);
  const failed =
    !interrupted && code !== 0 && code !== null && code < 128 && performance.now() - started < startFailureMs;
  // Waiting for the hub to stop too lets a script start the app again as soon as this command returns.
  const deadline = performance.now() + hubExitWaitMs;
  while (performance.now() < deadline && (await isRunning(terminal))) await sleep(25);
  return failed
    ? 'The Neutralino runtime could not start (it needs WebView2 on Windows, and libwebkit2gtk-4.1-0 on Debian).'
    : undefined;
}
