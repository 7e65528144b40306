import { setTimeout as sleep } from 'node:timers/promises';
import * as assert from 'uvu/assert';
import { processTree } from '../bench/processes.ts';
import { bin } from '../tests/support/instance.ts';
import { makePng } from '../tests/support/pictures.ts';
import { eventually, isAlive, signalGroup, start } from '../tests/support/scope.ts';
import { instanceFor } from './instance.ts';
import { createLedger } from './ledger.ts';

/** Runs many commands at once: first with no hub or data folder, then while a hub is starting. */
export async function commandsAtOnce({ seed, commands, encrypted }) {
  const instance = await instanceFor({ encrypted });
  const ledger = createLedger(instance, seed);
  const others = [
    ['search', 'mark'],
    ['config', 'set', 'history.days', '45'],
    ['reindex'],
    ['backup'],
    ['export'],
  ];
  const runCommands = () =>
    Array.from({ length: commands }, async (_, index) => {
      if (index % 2 === 1) return instance.json(others[(index >> 1) % others.length]);
      const { marker, content } = ledger.compose();
      ledger.acknowledged.set(
        marker,
        (await instance.json(['save', '-', '--type', 'txt'], { input: content }))[0],
      );
    });
  await Promise.all(runCommands());
  const [hub] = await Promise.all([instance.serve(), ...runCommands()]);
  await ledger.check(hub);
  assert.is((await hub.search('mark')).length, ledger.acknowledged.size);
}

/** Starts each hub as soon as the previous one has been told to stop. */
export async function restarts({ seed, restarts: count, encrypted }) {
  const instance = await instanceFor({ encrypted });
  const ledger = createLedger(instance, seed);
  const started = [];
  let hub = await instance.serve();
  for (let round = 0; round < count; round++) {
    await ledger.save(hub);
    const { pid, supervisor } = hub;
    started.push(...processTree(supervisor.pid));
    await ledger.pick([
      () => hub.call('action.run', { verb: 'exit-smrthub' }),
      () => signalGroup(supervisor.pid, 'SIGINT'),
      () => signalGroup(supervisor.pid, 'SIGKILL'),
      () => supervisor.kill('SIGTERM'),
      () => supervisor.kill('SIGKILL'),
    ])();
    const next = start(process.execPath, [bin, 'serve'], { env: instance.env });
    hub = await eventually(async () => {
      const connected = await instance.connect();
      return connected.pid !== pid && { supervisor: next, ...connected };
    });
  }
  await ledger.check(hub);
  await eventually(() => assert.equal(started.filter(isAlive), []) ?? true);
}

/** Checks that no process survives when the hub exits, or its supervisor dies, during an extraction. */
export async function orphanedProcesses({ seed, encrypted }) {
  const instance = await instanceFor({ encrypted });
  const ledger = createLedger(instance, seed);
  for (const end of ['SIGTERM', 'SIGKILL']) {
    const hub = await instance.serve();
    await hub.call('save.file', { path: instance.file(`${end}.png`, makePng()) });
    const pids = await eventually(
      () => processTree(hub.supervisor.pid).length > 2 && processTree(hub.supervisor.pid),
    );
    await sleep(ledger.random() * 200);
    hub.supervisor.kill(end);
    await eventually(() => !pids.some(isAlive));
  }
}
