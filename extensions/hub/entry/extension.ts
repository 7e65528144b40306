// The entry point that Neutralino starts. Neutralino sends the connection details only once, so they are kept
// here for each hub restarted after a crash.
import { json } from 'node:stream/consumers';
import type { WindowCredentials } from '#core/protocol/methods/window.ts';
import type { Launch } from '../platform/runtime/runtime.ts';
import { supervise } from './supervisor.ts';

const window = (await json(process.stdin)) as WindowCredentials;
const {
  flags = {},
  restoredEnv = {},
  pageKey,
}: Partial<Launch> = JSON.parse(process.env.SMRTHUB_LAUNCH ?? '{}');
for (const [name, value] of Object.entries(restoredEnv)) {
  if (value) process.env[name] = value;
  else delete process.env[name];
}
process.exit(await supervise({ window: { ...window, pageKey }, flags }));
