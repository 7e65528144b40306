import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startDesktop } from '../tests/support/desktop.ts';
import { bin, createInstance } from '../tests/support/instance.ts';
import { runtime } from '../tests/support/needs.ts';
import { eventually, scoped, start } from '../tests/support/scope.ts';
import { emptyApp } from './empty-window.ts';
import { privateMegabytes, processTree, pssMegabytes } from './processes.ts';
import { report } from './report.ts';

const [settleMs, hiddenMs] = [15_000, 300_000];

/** Measures all of SmrtHub's processes with the window, beside an empty Neutralino app. */
export default async function memory() {
  if (!runtime) return report('Memory with the window', 'not measured: it needs the Neutralino runtime');
  const desktop = await startDesktop({ bus: true });
  const instance = createInstance({ ...desktop.env, NEUTRALINO_BIN: runtime });
  // Node is copied, because memory pages shared with this process would lower the PSS figure.
  const node = join(instance.work, 'node');
  copyFileSync(process.execPath, node);
  const gone = () => eventually(async () => !(await desktop.windowTitles()).includes('SmrtHub'));

  await scoped(async () => {
    const { pid } = emptyApp(instance, runtime, node)();
    await sleep(settleMs);
    reportMemory('An empty window with an empty extension', pid);
  });
  await gone();

  const { pid } = start(node, [bin], { env: instance.env });
  const hub = await instance.connect();
  for (let index = 0; index < 20; index++) {
    await desktop.copy(`a copy before the rest, number ${index}`);
    await hub.call('save.clipboard', {});
  }
  await sleep(settleMs);
  reportMemory('With the window shown, at rest', pid, 270);
  for (const _ of ['collapse', 'hide']) await hub.call('window.toggle', {});
  await gone();
  await sleep(hiddenMs);
  reportMemory('After five minutes hidden', pid, 200);
}

function reportMemory(measure, pid, limit) {
  const pids = processTree(pid);
  const pss = pssMegabytes(pids);
  const figure = `${pss.toFixed(0)} MB PSS, ${privateMegabytes(pids).toFixed(0)} MB of it not backed by files`;
  report(measure, figure, limit && `≤ ${limit} MB`, pss <= limit);
}
