// The resident hub's process. The supervisor starts it.
import { existsSync } from 'node:fs';
import { HubError } from '#core/errors.ts';
import type { SocketClient } from '../api/transport/socket-client.ts';
import { serveSocket } from '../api/transport/socket-server.ts';
import { toHubError } from '../base/failure.ts';
import { packageVersion } from '../base/installation.ts';
import { createLogger, errorFields, logFile } from '../base/logs/logger.ts';
import { resolvePaths } from '../base/paths.ts';
import { releaseMemoryWhenIdle } from '../base/process/memory.ts';
import { warmClassifier } from '../features/capture/classify.ts';
import { writeCrashRecord } from '../features/compliance/bundles/crash-record.ts';
import { type Hub, openHub } from '../hub.ts';
import { keepDesktopConnected } from '../platform/desktop/reconnect.ts';
import { joinOrLock } from './instance.ts';
import { exitCodes, type Startup } from './supervisor.ts';
import { linkToSupervisor } from './supervisor-link.ts';
import { forgetSupervisor, recordSupervisor } from './supervisor-pid.ts';
import { isOnTrial } from './update/verdict.ts';

const stopTimeoutMs = 10_000;
const restoreEveryMs = 3000;

const paths = resolvePaths();
let log = createLogger(paths, 'hub');
const stopRequest = Promise.withResolvers<void>();
const supervisor = linkToSupervisor(stopRequest.resolve);

function printLine(line: string): void {
  process.stderr.write(`${line}\n`);
}

function crash(error: unknown): never {
  log.error('hub.crashed', errorFields(error));
  writeCrashRecord(paths, 'hub', errorFields(error));
  process.exit(exitCodes.crashed);
}

/** A second launch asks the running hub to show or attach the window. */
async function forward(running: SocketClient, { window }: Startup): Promise<void> {
  if (window === 'none')
    throw new HubError(
      'already_running',
      'SmrtHub is already running. Stop it with "smrthub --action exit-smrthub".',
    );
  await (window === 'browser' ? running.call('window.show', {}) : running.call('window.attach', window));
}

async function openWindow({ windows }: Hub, { window, restarts }: Startup): Promise<void> {
  if (restarts > 0) await windows.resume(typeof window === 'object' ? window : undefined);
  else if (typeof window === 'object') {
    // If the first window never shows its page, the runtime is broken, and the launcher falls back to a browser.
    void windows
      .attach(window)
      .then(
        ({ closed }) => closed,
        () => {},
      )
      .then(() => windows.hasShownPage() || stopRequest.resolve());
  } else if (window === 'browser') {
    process.stdout.write(`SmrtHub's window is at ${await windows.openInBrowser()}\n`);
  }
}

/** Serves the local socket, and makes it and the locks again if they are deleted. Returns the stop function. */
async function keepServing(hub: Hub, renewLocks: () => void): Promise<() => void> {
  // A hub that has lost its supervisor answers nobody, so that the next start waits for it instead of giving up.
  const serve = (): Promise<() => void> => serveSocket(hub, paths.socket, () => !supervisor.isLost());
  let stop = await serve();
  async function restore(): Promise<void> {
    renewLocks();
    if (process.platform === 'win32' || existsSync(paths.socket)) return;
    stop();
    stop = await serve();
    log.warn('hub.socket.restored');
  }
  // A failure, on a full disk for instance, is tried again at the next tick.
  const timer = setInterval(() => restore().catch(() => {}), restoreEveryMs).unref();
  return () => {
    clearInterval(timer);
    stop();
  };
}

async function open({ flags }: Startup): Promise<Hub> {
  const desktop = await keepDesktopConnected(paths);
  return openHub({ paths, flags, desktop, resident: true, isOnTrial, onExitRequest: stopRequest.resolve });
}

async function run(startup: Startup): Promise<void> {
  if (isOnTrial) return (await import('./update/trial-hub.ts')).judgeHub(paths, () => open(startup));
  // A hub that was killed or aborted could not write its own crash record.
  if (startup.lastExit && startup.lastExit !== String(exitCodes.crashed))
    writeCrashRecord(paths, 'hub', { code: 'ended_abruptly', exit: startup.lastExit });
  const instance = await joinOrLock(paths);
  if ('running' in instance) return forward(instance.running, startup);

  recordSupervisor(paths);
  process.on('exit', (code) => code === exitCodes.crashed || forgetSupervisor(paths));
  const hub = await open(startup);
  log = hub.logger('hub');
  await openWindow(hub, startup);
  warmClassifier();
  const stopServing = await keepServing(hub, instance.renew);

  if (startup.lastExit)
    hub.logger('supervisor').warn('hub.restarted', { restarts: startup.restarts, exit: startup.lastExit });
  log.info('hub.ready', { version: packageVersion(), ms: Math.round(performance.now()) });
  supervisor.reportReady();
  for (const { status, detail, fix = '' } of hub.coreChecks())
    if (status === 'failed') printLine(`smrthub: ${detail} ${fix}`);
  printLine('SmrtHub is running.');
  // Only the first crash makes a bundle, so that a hub that keeps crashing does not fill the disk.
  if (startup.restarts === 1 && hub.settings.values()['support.bundleOnCrash'])
    hub
      .dispatch('support.bundle', {
        prefix: 'smrthub-crash',
        hours: 1,
        modules: ['hub', 'supervisor'],
        reports: ['support'],
      })
      .catch(() => {});

  releaseMemoryWhenIdle(warmClassifier);
  await stopRequest.promise;
  setTimeout(() => process.exit(exitCodes.stopped), stopTimeoutMs);
  stopServing();
  await hub.stop();
  log.info('hub.stopped');
  instance.release();
}

process.on('uncaughtException', crash);
for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(event, () => stopRequest.resolve());
// A closed output pipe must not stop the hub.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

try {
  await run(supervisor.startup);
  process.exit(exitCodes.stopped);
} catch (error) {
  log.error('hub.refused', errorFields(error));
  if (toHubError(error).code !== 'already_running') writeCrashRecord(paths, 'hub', errorFields(error));
  printLine(`smrthub: ${toHubError(error).message}\nLog: ${logFile(paths, 'hub')}`);
  process.exit(exitCodes.refused);
}
