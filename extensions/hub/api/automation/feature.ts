import type { Source } from '#core/clips/source.ts';
import type { Feature, Parts } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import { startBridge } from './bridge.ts';
import { saveOutput } from './outputs.ts';
import { openBridgeToken } from './token.ts';

const ownSource: Source = { type: 'app', name: 'Bridge token', path: '', app: 'SmrtHub' };

export function startAutomation(parts: Parts): Feature<Handlers<'bridge' | 'output'>> {
  const token = openBridgeToken(parts.paths);
  const bridge = startBridge(parts, token);
  return {
    checks: bridge.checks,
    stop: bridge.stop,
    handlers: {
      'bridge.status': bridge.status,
      'bridge.token': ({ renew }) => ({ token: renew ? token.renew() : token.current() }),
      async 'bridge.copyToken'() {
        const content = { type: 'text', text: token.current() } as const;
        await parts.capture.put({ content, source: ownSource, at: Date.now() }, { offRecord: true });
        return null;
      },
      'output.save': (output, context) => saveOutput(parts, output, context),
    },
  };
}
