import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import * as assert from 'uvu/assert';
import { report, timed } from '../bench/report.ts';
import { exportAll, legibleFiles } from '../tests/support/encryption.ts';
import { createInstance } from '../tests/support/instance.ts';
import { makePng } from '../tests/support/pictures.ts';
import { filesUnder } from '../tests/support/scope.ts';
import { createLedger } from './ledger.ts';

const passphrase = 'under stress';

/**
 * Kills the hub at a random moment of turning encryption on or off, or of finishing that after the last kill, while
 * it takes a copy. After each kill, every entry must export as it did before.
 */
export async function switchKills({ seed, switchKills: count }) {
  const instance = createInstance({ SMRTHUB_PASSPHRASE: passphrase });
  const ledger = createLedger(instance, seed);
  let hub = await instance.serve();
  const lines = Array.from({ length: 400 }, () => ({ text: ledger.compose(400).content }));
  await hub.call('archive.import', {
    path: instance.file('lines', lines.map((line) => JSON.stringify(line)).join('\n')),
  });
  const copy = (fragment) => hub.call('clipboard.add', { fragments: [fragment] });
  for (let index = 0; index < 8; index++) {
    await copy({ type: 'text', content: ledger.compose(40_000).content });
    await copy({
      type: 'picture',
      base64: Buffer.concat([makePng(), randomBytes(20_000)]).toString('base64'),
    });
  }
  await ledger.saveMany(hub, 5);
  const { sessionId } = await hub.call('chat.create', { quiet: true });
  await hub.call('chat.setTitle', { sessionId, title: 'mark0z' });
  const backup = await hub.call('archive.backup', {});

  const turn = (on) =>
    on ? hub.call('encryption.enable', { passphrase }) : hub.call('encryption.disable', {});
  const switchMs = { true: await timed(() => turn(true)), false: await timed(() => turn(false)) };
  const contents = async () =>
    (await exportAll(hub)).map(({ id, text, picture }) => JSON.stringify([id, text, picture]));
  let before = await contents();
  const found = {};

  for (let round = 0, on = true; round < count; round++) {
    const switching = turn(on).catch((error) => error);
    const { marker, content } = ledger.compose(ledger.pick([300, 40_000]));
    const killAfterMs = ledger.random() * switchMs[on];
    const copying = sleep(ledger.random() * killAfterMs)
      .then(() => copy({ type: 'text', content }))
      .catch((error) => error);
    await sleep(killAfterMs);
    process.kill(hub.pid, 'SIGKILL');
    const [outcome, copied] = await Promise.all([switching, copying]);
    if (outcome instanceof Error && outcome.code !== 'disconnected') throw outcome;
    hub = await instance.connect();

    const { state, locked } = await hub.call('encryption.status', {});
    found[state] = (found[state] ?? 0) + 1;
    assert.not.ok(locked, `locked after kill ${round}`);
    const after = await contents();
    const kept = new Set(after);
    assert.is(
      before.filter((entry) => !kept.has(entry)).length,
      0,
      `entries were lost or changed by kill ${round}`,
    );
    if (!(copied instanceof Error))
      assert.is((await hub.search(marker)).length, 1, `the copy during kill ${round} is lost`);
    assert.is((await hub.call('chat.list', {}))[0].title, 'mark0z');
    before = after;
    // Now and then the same switch is killed again, as it resumes.
    if (ledger.random() < 0.2) continue;
    assert.equal((await turn(on)).unchanged, []);
    if (on) assert.equal(legibleFiles(instance, /mark\d+z/), [], `after kill ${round}`);
    else
      assert.equal(
        filesUnder(instance.home).filter((path) => /\.enc$|\.converting-|\.draft-/.test(path)),
        [],
      );
    on = !on;
  }
  await turn(true);
  assert.is((await hub.call('archive.restore', { path: backup.path })).present, backup.entries);
  await ledger.check(hub);
  const states = Object.entries(found).map(([state, times]) => `${times} ${state}`);
  report(
    `Entries lost in ${count} kills while switching`,
    `0 of ${before.length}; the next hub found ${states.join(', ')}`,
  );
}
