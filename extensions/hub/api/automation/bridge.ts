import { hasCode } from '#core/errors.ts';
import type { BridgeStatus } from '#core/protocol/methods/automation.ts';
import type { Check } from '#core/protocol/state.ts';
import { createQueue } from '../../base/async/queue.ts';
import { toHubError } from '../../base/failure.ts';
import type { StateChanged } from '../../base/feature.ts';
import type { LoggerFactory } from '../../base/logs/logger.ts';
import { errorFields } from '../../base/logs/logger.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { HttpBridge } from '../transport/http-bridge.ts';
import type { Endpoint } from '../transport/session.ts';
import type { BridgeToken } from './token.ts';

interface Dependencies {
  settings: SettingsStore;
  endpoint: Endpoint;
  logger: LoggerFactory;
  stateChanged: StateChanged;
  resident: boolean;
}

export interface Bridge {
  /** Returns the status, after any pending change of the settings has taken effect. */
  status(): Promise<BridgeStatus>;
  checks(): Check[];
  stop(): Promise<void>;
}

const retryMs = 2000;

/** Starts and stops the HTTP bridge as the settings change. Its code is not loaded while it is off. */
export function startBridge(
  { settings, endpoint, resident, logger, stateChanged }: Dependencies,
  token: BridgeToken,
): Bridge {
  const log = logger('hub');
  const queue = createQueue();
  let serving: { wanted: number; server: HttpBridge } | undefined;
  let status: BridgeStatus = { state: 'off' };
  let retry: NodeJS.Timeout | undefined;
  let running = resident;

  async function listen(port: number): Promise<BridgeStatus> {
    try {
      token.current();
      const { serveBridge } = await import('../transport/http-bridge.ts');
      const server = await serveBridge(endpoint, {
        port,
        log,
        token: token.current,
        maxBodyBytes: () => settings.values()['bridge.maxBodyBytes'],
      });
      serving = { wanted: port, server };
      log.info('bridge.listening', { port: server.port });
      return { state: 'listening', address: `http://127.0.0.1:${server.port}` };
    } catch (error) {
      if (status.state !== 'failed') log.warn('bridge.failed', errorFields(error));
      // The program that holds the port may release it, so try again later.
      retry = setTimeout(applySettings, retryMs).unref();
      return { state: 'failed', problem: `The HTTP bridge cannot start. ${reasonFor(error, port)}` };
    }
  }

  function applySettings(): Promise<void> {
    return queue.run(async () => {
      clearTimeout(retry);
      const { 'bridge.enabled': enabled, 'bridge.port': port } = settings.values();
      const wanted = running && enabled ? port : undefined;
      if (serving && serving.wanted === wanted) return;
      await serving?.server.close();
      serving = undefined;
      const before = JSON.stringify(status);
      status = wanted === undefined ? { state: 'off' } : await listen(wanted);
      if (running && JSON.stringify(status) !== before) stateChanged();
    });
  }

  const unsubscribe = settings.onChange(() => void applySettings());
  void applySettings();

  return {
    status: () => queue.run(() => status),
    checks() {
      if (status.problem) return [{ name: 'bridge', status: 'failed', detail: status.problem }];
      return status.address
        ? [{ name: 'bridge', status: 'ok', detail: `Listening at ${status.address}.` }]
        : [];
    },
    stop() {
      running = false;
      unsubscribe();
      return applySettings();
    },
  };
}

function reasonFor(error: unknown, port: number): string {
  if (hasCode(error, 'EADDRINUSE'))
    return `Another program has port ${port}. Close it, or change bridge.port.`;
  if (Object(error).syscall === 'listen')
    return `The system does not allow port ${port}. Change bridge.port.`;
  return toHubError(error).message;
}
