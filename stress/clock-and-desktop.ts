import { execFileSync } from 'node:child_process';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as assert from 'uvu/assert';
import { startDesktop } from '../tests/support/desktop.ts';
import { need } from '../tests/support/needs.ts';
import { eventually } from '../tests/support/scope.ts';
import { instanceFor } from './instance.ts';
import { createLedger } from './ledger.ts';

/**
 * Moves the hub's wall clock with libfaketime. The monotonic clock is left alone, as in a real clock change.
 */
export async function jumpingClock({ seed, rounds, encrypted }) {
  need('faketime');
  const desktop = await startDesktop({ windowManager: false });
  const instance = await instanceFor({ encrypted }, desktop.env);
  const ledger = createLedger(instance, seed);
  const offset = join(instance.work, 'offset');
  const setClock = (days) => renameSync(instance.file('next', `${days < 0 ? '' : '+'}${days}d\n`), offset);
  setClock(0);
  Object.assign(instance.env, {
    LD_PRELOAD: execFileSync('faketime', ['-m', '-f', '+0', 'printenv', 'LD_PRELOAD'], {
      encoding: 'utf8',
    }).trim(),
    FAKETIME_TIMESTAMP_FILE: offset,
    FAKETIME_NO_CACHE: '1',
    FAKETIME_DONT_FAKE_MONOTONIC: '1',
    NO_FAKE_STAT: '1',
  });
  const hub = await instance.serve();
  const copies = [];
  for (const days of [
    0,
    ...Array.from({ length: rounds }, (_, round) =>
      Math.round((round % 2 ? -1 : 1) * (40 + ledger.random() * 4000)),
    ),
    0,
  ]) {
    setClock(days);
    copies.unshift(`copied on day ${days}, number ${copies.length}`);
    await desktop.copy(copies[0]);
    await hub.source();
    const [{ id }] = await ledger.saveMany(hub, 2);
    const { at } = await hub.call('entry.show', { id });
    assert.is(Math.round((Date.parse(at) - Date.now()) / 86_400_000) + 0, days, 'the clock did not jump');
    // Changing this setting makes the hub expire history at once.
    await hub.call('config.set', { key: 'history.days', value: 20 + copies.length, confirm: true });
  }
  await ledger.check(hub);
  assert.equal(
    (await hub.search('type:history')).map(({ title }) => title),
    copies,
  );
}

export async function vanishingDesktop({ seed, encrypted }) {
  // A display number far from those in use, so that no other server takes it in between.
  const options = { windowManager: false, display: 4000 + (process.pid % 2000) };
  const desktop = await startDesktop(options);
  const instance = await instanceFor({ encrypted }, desktop.env);
  const ledger = createLedger(instance, seed);
  const first = await instance.serve();
  await desktop.copy('before the server went');
  await first.source();
  const saving = ledger.saveMany(first, 200);
  await sleep(ledger.random() * 200);
  desktop.server.kill();
  await saving;
  const hub = await instance.connect();
  await eventually(async () => (await hub.call('hub.status', {})).status === 'failed');
  await ledger.save(hub);
  await eventually(async () => (await hub.search('before the server went')).length === 1);
  await ledger.check(hub);
}
