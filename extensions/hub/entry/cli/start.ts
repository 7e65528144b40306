import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Call } from '#core/protocol/client.ts';
import type { Flags } from '#core/settings/layers.ts';
import { connectSocket } from '../../api/transport/socket-client.ts';
import { resolvePaths } from '../../base/paths.ts';
import { canWaitInShell, type Ending, waitInShell } from '../../base/process/shell-wait.ts';
import { offerSession } from '../../platform/desktop/session.ts';
import { hasDisplay } from '../../platform/runtime/browser.ts';
import { linkedRuntime, prepareRuntime, spawnRuntime } from '../../platform/runtime/runtime.ts';
import { isRunning, withRunningHub } from '../connection.ts';
import { monotonicMs, supervise } from '../supervisor.ts';
import { forgetSupervisor, isSupervised } from '../supervisor-pid.ts';
import { createTerminal, type Terminal } from '../terminal.ts';
import { chooseRuntime } from './runtime-choice.ts';

export interface OpenedWindow {
  flags: Flags;
  startedAt: number;
}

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
  const runtime = await chooseRuntime(terminal);
  return runtime && 'path' in runtime
    ? runNative(terminal, runtime.path)
    : runInBrowser(terminal, runtime?.missing);
}

/** Goes on after a window that was waited for in a shell. */
export function resumeApp(opened: OpenedWindow, ending: Ending): Promise<void> {
  const terminal = Object.assign(createTerminal(resolvePaths()), { flags: opened.flags });
  return afterWindow(terminal, opened, ending).catch(terminal.fail);
}

async function runInBrowser(terminal: Terminal, reason: string | undefined): Promise<never> {
  if (reason)
    terminal.note(
      `${reason} SmrtHub works without it: the window is served to a browser, with no tray icon.`,
    );
  process.exit(await supervise({ window: 'browser', flags: terminal.flags }));
}

/** Resolves when SmrtHub has stopped. */
async function runNative(terminal: Terminal, runtime: string): Promise<void> {
  const opened = { flags: terminal.flags, startedAt: monotonicMs() };
  forgetSupervisor(terminal.paths);
  const program = await prepareRuntime(runtime, terminal.paths, terminal.flags);
  const linked = canWaitInShell() && linkedRuntime(program);
  if (linked) waitInShell(linked, { window: opened });

  const window = spawnRuntime(program, 'inherit');
  let wasStopped = false;
  onStopSignal(() => {
    wasStopped = true;
    window.kill();
  });
  const [code, signal] = await once(window, 'exit').catch(() => [1]);
  return afterWindow(terminal, opened, { exit: signal ?? code, wasStopped });
}

async function afterWindow(
  terminal: Terminal,
  { startedAt }: OpenedWindow,
  { exit, wasStopped }: Omit<Ending, 'wasReady'>,
): Promise<void> {
  const isEarly = (): boolean => monotonicMs() - startedAt < startFailureMs;
  const endedEarly = exit !== 0 && isEarly();
  let interrupted = wasStopped;
  onStopSignal(() => {
    interrupted = true;
    void stopHub(terminal);
  });
  // A hub outlives a lost window and opens another. Waiting for it also lets a script start the app again as
  // soon as this command returns.
  let hubOutlivedWindow = false;
  while (isSupervised(terminal.paths)) {
    const running = await connectSocket(terminal.paths.socket);
    if (interrupted) await stopHub(terminal);
    await (running?.closed ?? sleep(25));
    hubOutlivedWindow ||= running !== undefined && !isEarly();
  }
  if (endedEarly && !interrupted && !hubOutlivedWindow)
    await runInBrowser(
      terminal,
      'The Neutralino runtime could not start (it needs WebView2 on Windows, and libwebkit2gtk-4.1-0 on Debian).',
    );
}

function onStopSignal(listener: () => void): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, listener);
}

function stopHub(terminal: Terminal): Promise<unknown> {
  return withRunningHub(terminal, (call) => call('hub.exit', {})).catch(() => {});
}

/** A hub that has outlived its desktop session moves to the one that this command runs in. */
async function shareSession({ paths }: Terminal, call: Call): Promise<void> {
  const isConnected = async (): Promise<boolean> => (await call('hub.status', {})).status !== 'failed';
  if (process.platform !== 'linux' || !hasDisplay()) return;
  offerSession(paths);
  const deadline = performance.now() + reconnectWaitMs;
  while (performance.now() < deadline && !(await isConnected())) await sleep(100);
}
