import { chmodSync, existsSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as assert from 'uvu/assert';
import { Unmet } from '../tests/support/needs.ts';
import { eventually, failureOf } from '../tests/support/scope.ts';
import { instanceFor } from './instance.ts';
import { createLedger } from './ledger.ts';
import { limitFileSize, mountVolume } from './volume.ts';

/** Saves until a save fails, and returns the error. */
function saveUntilFailure(hub, ledger) {
  return failureOf(ledger.saveMany(hub, 2000));
}

/** The data folder and the space share a disk that fills up at a different point each time. */
export async function fullDisk({ seed, rounds, encrypted }) {
  const volume = mountVolume(64);
  const instance = await instanceFor({ encrypted }, volume && { SMRTHUB_HOME: join(volume.path, 'home') });
  const ledger = createLedger(instance, seed);
  let hub = await instance.serve();
  for (let round = 0; round < rounds; round++) {
    const saved = await ledger.save(hub);
    const spare = Math.floor(ledger.random() * 400_000);
    if (volume) volume.fill(spare);
    else limitFileSize(hub.pid, spare);
    const error = await saveUntilFailure(hub, ledger);
    assert.match(`${error.code}: ${error.message}`, /^(?:disk_full|io_failed): .*space/);
    await ledger.find(hub, saved);
    if (!volume) limitFileSize(hub.pid, 'unlimited');
    else if (round % 2 === 0) {
      volume.fill(0);
      process.kill(hub.pid, 'SIGKILL');
      hub = { ...hub, ...(await instance.connect()) };
    } else {
      hub.supervisor.kill();
      await hub.supervisor.exited;
      volume.fill(0);
      hub = await instance.serve();
    }
    await ledger.find(hub, saved);
    volume?.free();
  }
  await ledger.save(hub);
  await ledger.check(hub);
}

export async function readOnlySpace({ seed, rounds, encrypted }) {
  const volume = mountVolume(64);
  const instance = await instanceFor({ encrypted });
  if (!volume && process.getuid() === 0) throw new Unmet([], 'a user who is not root, or one who may mount');
  const ledger = createLedger(instance, seed);
  const hub = await instance.serve();
  const root = join(volume?.path ?? instance.work, 'space');
  await hub.call('space.create', { name: 'Disk', root, use: true });
  const setMode = (mode) => {
    for (const folder of [root, ...readdirSync(root).map((name) => join(root, name))])
      chmodSync(folder, mode);
    return true;
  };
  await ledger.save(hub, 'text');
  await ledger.save(hub, 'file');
  for (let round = 0; round < rounds; round++) {
    const failure = saveUntilFailure(hub, ledger);
    await sleep(ledger.random() * 60);
    await eventually(() => (volume ? volume.remount('ro') : setMode(0o500)));
    assert.match((await failure).message, 'read-only');
    assert.ok(volume ? volume.remount('rw') : setMode(0o700));
  }
  await ledger.save(hub);
  await ledger.check(hub, { roots: [root] });
}

export async function vanishingSpace({ seed, rounds, encrypted }) {
  const instance = await instanceFor({ encrypted });
  const ledger = createLedger(instance, seed);
  const hub = await instance.serve();
  const away = join(instance.work, 'away');
  for (let round = 0; round < rounds * 3; round++) {
    const failure = saveUntilFailure(hub, ledger);
    await sleep(ledger.random() * 60);
    renameSync(instance.space, away);
    assert.is((await failure).code, 'space_unavailable');
    assert.is((await hub.call('archive.reindex', {})).deleted, 0);
    assert.not.ok(existsSync(instance.space), 'the space was made again, on the wrong disk');
    renameSync(away, instance.space);
  }
  await ledger.save(hub);
  await ledger.check(hub);
}
