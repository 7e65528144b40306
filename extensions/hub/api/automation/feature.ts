import type { Source } from '#core/clips/source.ts';
import type { Call } from '#core/protocol/client.ts';
import type { Feature, StateChanged } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { LoggerFactory } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { Capture } from '../../features/capture/capture.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Endpoint } from '../transport/session.ts';
import { startBridge } from './bridge.ts';
import { saveOutput } from './outputs.ts';
import { openBridgeToken } from './token.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  capture: Capture;
  endpoint: Endpoint;
  call: Call;
  logger: LoggerFactory;
  stateChanged: StateChanged;
  resident: boolean;
}

const ownSource: Source = { type: 'app', name: 'Bridge token', path: '', app: 'SmrtHub' };

/** The opt-in HTTP bridge and its token, and the methods that only other programs call. */
export function startAutomation(dependencies: Dependencies): Feature<Handlers<'bridge' | 'output'>> {
  const token = openBridgeToken(dependencies.paths);
  const bridge = startBridge(dependencies, token);
  return {
    checks: bridge.checks,
    stop: bridge.stop,
    handlers: {
      'bridge.status': bridge.status,
      'bridge.token': ({ renew }) => ({ token: renew ? token.renew() : token.current() }),
      async 'bridge.copyToken'() {
        const content = { type: 'text', text: token.current() } as const;
        await dependencies.capture.put({ content, source: ownSource, at: Date.now() }, { skipHistory: true });
        return null;
      },
      'output.save': (output, context) => saveOutput(dependencies, output, context),
    },
  };
}
