import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Call } from '#core/protocol/client.ts';
import { connectSocket } from '../../api/transport/socket-client.ts';
import { toHubError } from '../../base/failure.ts';
import { portableFolder } from '../../base/installation.ts';
import { offerSession } from '../../platform/desktop/session.ts';
import { hasDisplay } from '../../platform/runtime/browser.ts';
import { findRuntime, launchRuntime } from '../../platform/runtime/runtime.ts';
import { downloadRuntime, wasDownloadTried } from '../../platform/runtime/runtime-download.ts';
import { openSettings } from '../../store/settings/store.ts';
import { isRunning, withRunningHub } from '../connection.ts';
import { supervise } from '../supervisor.ts';
import { forgetSupervisor, isSupervised } from '../supervisor-pid.ts';
import type { Terminal } from '../terminal.ts';

// A runtime that fails sooner than this never showed a window: it usually lacks a system library.
const startFailureMs = 4000;
const reconnectWaitMs = 5000;

/** Runs the app in the foreground, or brings the running one forward. */
export async function startApp(terminal: Terminal): Promise<void> {
  if (await isRunning(terminal)) {
    const shown = await withRunningHub(terminal, (call) =>
      shareSession(terminal, call).then(() => call('window.show', {})),
    );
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

/** Resolves when SmrtHub has stopped. If the window never opened, the result says why. */
async function runNative(terminal: Terminal, runtime: string): Promise<string | undefined> {
  const started = performance.now();
  forgetSupervisor(terminal.paths);
  const window = await launchRuntime(runtime, terminal.paths, terminal.flags, 'inherit');
  let interrupted = false;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => {
      interrupted = true;
      void stopHub(terminal);
      window.kill();
    });
  }
  const [code] = await once(window, 'exit').catch(() => [1]);
  const endedEarly = code !== 0 && performance.now() - started < startFailureMs;
  // A hub outlives a lost window and opens another. Waiting for it also lets a script start the app again as
  // soon as this command returns.
  let hubOutlivedWindow = false;
  while (isSupervised(terminal.paths)) {
    const running = await connectSocket(terminal.paths.socket);
    if (interrupted) await stopHub(terminal);
    await (running?.closed ?? sleep(25));
    hubOutlivedWindow ||= running !== undefined && performance.now() - started > startFailureMs;
  }
  return endedEarly && !interrupted && !hubOutlivedWindow
    ? 'The Neutralino runtime could not start (it needs WebView2 on Windows, and libwebkit2gtk-4.1-0 on Debian).'
    : undefined;
}

function stopHub(terminal: Terminal): Promise<unknown> {
  return withRunningHub(terminal, (call) => call('hub.exit', {})).catch(() => {});
}

/** A hub that has outlived its desktop session moves to the one that this command runs in. */
async function shareSession({ paths }: Terminal, call: Call): Promise<void> {
  const isConnected = async (): Promise<boolean> => (await call('hub.status', {})).status === 'ok';
  if (process.platform !== 'linux' || !hasDisplay()) return;
  offerSession(paths);
  const deadline = performance.now() + reconnectWaitMs;
  while (performance.now() < deadline && !(await isConnected())) await sleep(100);
}
