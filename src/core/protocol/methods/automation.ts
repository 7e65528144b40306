import { z } from 'zod';
import { requestIdPattern, type StoredOutput } from '../extraction.ts';
import { method, path } from './method.ts';

export interface BridgeStatus {
  state: 'off' | 'listening' | 'failed';
  /** Present while the bridge is listening. */
  address?: string;
  /** Why the bridge is not listening, and how to fix it. */
  problem?: string;
}

const runOrRequestId = z.string().regex(requestIdPattern, 'must be up to 64 letters, digits, - and _');

export const automationMethods = {
  'bridge.status': method('Whether the HTTP bridge is listening, and where.', {}).returns<BridgeStatus>(),
  'bridge.token': method("The bridge's token. With `renew`, a new one, which ends the old one at once.", {
    renew: z.boolean().default(false),
  }).returns<{ token: string }>(),
  'bridge.copyToken': method("Copies the bridge's token, leaving it out of history.", {}).returns<null>(),
  'output.save': method(
    'Saves a JSON document that another program made, once for each `requestId`. `text` is what search finds.',
    {
      document: z.union([z.string(), z.record(z.string(), z.unknown())], 'must be a JSON object'),
      text: z.string().optional(),
      origin: path.optional(),
      requestId: runOrRequestId.optional(),
      runId: runOrRequestId.optional(),
    },
  ).returns<StoredOutput>(),
};
