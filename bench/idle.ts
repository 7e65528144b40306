import { cpSync } from 'node:fs';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packageRoot } from '../extensions/hub/base/installation.ts';
import { startDesktop } from '../tests/support/desktop.ts';
import { createInstance } from '../tests/support/instance.ts';
import { scoped, start } from '../tests/support/scope.ts';
import { nodes } from './nodes.ts';
import { cpuMilliseconds, processTree, pssMegabytes } from './processes.ts';
import { report } from './report.ts';

const settleMs = 15_000;
const watchMs = 30_000;

export default async function idle() {
  const desktop = await startDesktop();
  for (const [label, node] of nodes()) await scoped(() => measure(desktop, label, node));
}

async function measure(desktop, label, node) {
  const instance = createInstance(desktop.env);
  // Both Node binaries are copied, because memory pages shared with npm and this process would lower the PSS
  // figure.
  const parts = [
    'bin',
    'dist',
    'resources',
    'package.json',
    'node_modules/x11',
    'node_modules/better-sqlite3-multiple-ciphers',
    'node_modules/koffi',
    'node_modules/@koromix',
    relative(packageRoot, join(process.execPath, '../..')),
  ];
  for (const part of parts) cpSync(join(packageRoot, part), join(instance.work, part), { recursive: true });
  cpSync(node, join(instance.work, 'node'), { dereference: true });
  const supervisor = start(join(instance.work, 'node'), [join(instance.work, 'bin/smrthub.js'), 'serve'], {
    env: instance.env,
  });
  const hub = await instance.connect();
  for (let index = 0; index < 20; index++) {
    await desktop.copy(`a copy before the rest, number ${index}`);
    await hub.call('save.clipboard', {});
    await hub.search('copy');
  }
  await sleep(settleMs);
  const pids = processTree(supervisor.pid);
  const before = cpuMilliseconds(pids);
  await sleep(watchMs);
  const cpu = ((cpuMilliseconds(pids) - before) / watchMs) * 100;
  const megabytes = pssMegabytes(pids);
  report(
    `Idle, started by ${label}`,
    `${megabytes.toFixed(0)} MB PSS, ${cpu.toFixed(3)}% CPU`,
    '≤ 70 MB, ≤ 0.1%',
    megabytes <= 70 && cpu <= 0.1,
  );
}
