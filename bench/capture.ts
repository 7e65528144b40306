import { setTimeout as sleep } from 'node:timers/promises';
import { startDesktop } from '../tests/support/desktop.ts';
import { createInstance } from '../tests/support/instance.ts';
import { runtime } from '../tests/support/needs.ts';
import { scoped } from '../tests/support/scope.ts';
import { copyInBurst } from './burst.ts';
import { report } from './report.ts';

const [copies, gapMs] = [200, 10];
// This is long enough for the hub to go idle and drop its compiled code.
const restMs = 12_000;

export default async function capture() {
  await scoped(() => measure('with no window', 2));
  if (runtime) await scoped(() => measure('beside the window', 10, runtime));
  else report('Copies beside the window', 'not measured: it needs the Neutralino runtime');
}

async function measure(label, runs, window) {
  const desktop = await startDesktop({ bus: true });
  const instance = createInstance({ ...desktop.env, ...(window && { NEUTRALINO_BIN: window }) });
  const hub = await instance.serve(window ? [] : ['serve']);
  const kept = [];
  for (let run = 0; run < runs; run++) {
    await sleep(restMs);
    await copyInBurst(desktop, `burst${run}x`, copies, gapMs);
    kept.push((await hub.search(`burst${run}x`)).length);
  }
  report(
    `Kept of ${copies} copies, ${gapMs} ms apart, ${label}`,
    kept.join(', '),
    'all, in each run',
    kept.every((count) => count === copies),
  );
}
