import {
  appendFileSync,
  closeSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import * as assert from 'uvu/assert';
import { automaticBackupPath } from '../extensions/hub/store/archive/backup/backup-file.ts';
import { instanceFor } from './instance.ts';
import { createLedger } from './ledger.ts';

/** The user moves, edits and deletes saved files while the hub saves more. */
export async function changedFiles({ seed, rounds, encrypted }) {
  const instance = await instanceFor({ encrypted });
  const ledger = createLedger(instance, seed);
  const hub = await instance.serve();
  const edited = [];
  for (let round = 0; round < rounds; round++) {
    const sorted = join(instance.space, `Sorted ${round}`);
    mkdirSync(sorted);
    const [moved, changed, deleted] = [
      await ledger.save(hub),
      await ledger.save(hub, 'text'),
      await ledger.save(hub, 'file'),
    ];
    const target = join(sorted, basename(moved.files[0]));
    renameSync(moved.files[0], target);
    ledger.acknowledged.get(moved.marker).files = [target];
    appendFileSync(changed.files[0], `afterthought${round}x`);
    edited.push(changed.files[0]);
    rmSync(deleted.files[0]);
    ledger.acknowledged.get(deleted.marker).files = [];

    const { status, stdout } = await instance.cli(['verify']);
    assert.is(status, 1);
    for (const { files } of [moved, changed, deleted]) assert.match(stdout, basename(files[0]));
    // New saves take the names that have just been freed.
    await ledger.saveMany(hub, round % 2 === 0 ? 3 : 0);
    const [[outcome]] = await Promise.all([instance.json(['reindex']), ledger.saveMany(hub, 10)]);
    assert.equal(outcome, { added: 0, moved: 1, edited: 1, deleted: 1, skipped: 0 });
    assert.equal(
      (await hub.search(`afterthought${round}x`)).map(({ id }) => id),
      [changed.id],
    );
  }
  await ledger.check(hub, { edited });
}

function overwritePages(path, random, count) {
  const [file, pages] = [openSync(path, 'r+'), statSync(path).size / 4096];
  for (let done = 0; done < count; done++)
    writeSync(file, Buffer.alloc(4096, 0xab), 0, 4096, Math.floor(random() * pages) * 4096);
  closeSync(file);
}

export async function damage({ seed, rounds, encrypted }) {
  const instance = await instanceFor({ encrypted });
  const ledger = createLedger(instance, seed);
  const { archive } = instance.paths;
  const database = join(archive, 'archive.db');
  const corruptions = [
    () => overwritePages(database, ledger.random, statSync(database).size / 8192),
    () => rmSync(`${database}-wal`),
    () => truncateSync(database, Math.floor((ledger.random() * statSync(database).size) / 2)),
    () => rmSync(archive, { recursive: true }),
    () => overwritePages(automaticBackupPath(archive), ledger.random, statSync(database).size / 4096),
  ];
  for (let round = 0; round < rounds; round++) {
    const hub = await instance.serve();
    await ledger.check(hub, { isDamaged: true });
    await ledger.saveMany(hub, 5);
    // Reindexing returns only when the automatic backup is up to date.
    await hub.call('archive.reindex', {});
    const isCrash = round % corruptions.length === 1;
    if (isCrash) process.kill(-hub.supervisor.pid, 'SIGKILL');
    else hub.supervisor.kill();
    await hub.supervisor.exited;
    corruptions[round % corruptions.length]();
  }
  await ledger.check(await instance.serve(), { isDamaged: true });
}
