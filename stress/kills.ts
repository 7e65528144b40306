import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as assert from 'uvu/assert';
import { processTree } from '../bench/processes.ts';
import { percentile, report, timed } from '../bench/report.ts';
import { openSqlite } from '../extensions/hub/base/sqlite.ts';
import { migrations } from '../extensions/hub/store/archive/migrations.ts';
import { startBrowser } from '../tests/support/browser.ts';
import { bin } from '../tests/support/instance.ts';
import { defer, eventually, filesUnder, isAlive, scoped, start } from '../tests/support/scope.ts';
import { instanceFor } from './instance.ts';
import { createLedger } from './ledger.ts';
import { workloads } from './workloads.ts';

// The data folder is replaced regularly, or the checks, which read all of it, would take most of the time.
const killsPerFolder = 50;

/** Kills the hub at a random moment of each kind of work in turn, with the window open. */
export async function kills({ seed, kills: count, isTimed, encrypted }) {
  const browser = await startBrowser();
  const backMs = [];
  let saves = 0;
  while (backMs.length < count) {
    const share = Math.min(killsPerFolder, count - backMs.length);
    saves += await scoped(() =>
      killRepeatedly(browser, { seed: seed * 1000 + backMs.length, count: share, encrypted }, backMs),
    );
  }
  const slowest = Math.max(...backMs);
  const figure = `p50 ${percentile(backMs, 0.5).toFixed(0)} ms, p95 ${percentile(backMs, 0.95).toFixed(0)} ms, slowest ${slowest.toFixed(0)} ms`;
  report(
    `Back after ${count} kills, with ${saves} saves`,
    figure,
    isTimed ? '≤ 2,000 ms' : undefined,
    slowest <= 2000,
  );
}

/** Adds to `backMs`, and returns the number of saves that were checked. */
async function killRepeatedly(browser, { seed, count, encrypted }, backMs) {
  const instance = await instanceFor({ encrypted }, { SMRTHUB_WINDOW_MODE: 'address' });
  const ledger = createLedger(instance, seed);
  let hub = await instance.serve([]);
  const { supervisor } = hub;
  const window = await browser.newPage();
  defer(() => window.close());
  await window.goto(await eventually(() => /http:\S+/.exec(supervisor.output)?.[0]));
  const all = workloads(instance, ledger);
  const kinds = Object.values(all);
  const descendants = new Set();

  for (let round = 0; round < count; round++) {
    const { prepare, work, check } = kinds[round % kinds.length];
    await prepare?.(hub);
    // One round of work is timed, so that the kill lands within the next two rounds on any machine.
    const turnMs = await timed(() => work(hub));
    const working = (async () => {
      for (;;) await work(hub);
    })().catch((error) => error);
    await sleep(ledger.random() * turnMs * 2);
    for (const pid of processTree(hub.pid)) descendants.add(pid);
    process.kill(hub.pid, 'SIGKILL');
    const killedAt = performance.now();
    const error = await working;
    if (error.code !== 'disconnected') throw error;
    hub = await instance.connect();
    backMs.push(performance.now() - killedAt);
    await check?.(hub);
    if (round % 10 !== 9 && round !== count - 1) continue;
    const { marker } = await ledger.save(hub, 'folder');
    await window.getByRole('option').getByText(marker).first().waitFor();
  }
  await ledger.check(hub);
  // The next write to a folder of settings clears away what a kill left there.
  await all.settings.work(hub);
  assert.equal(
    ['hub', 'smrt-space']
      .flatMap((name) => filesUnder(join(instance.home, 'Config', name)))
      .filter((path) => path.endsWith('.tmp')),
    [],
  );
  await hub.call('action.run', { verb: 'exit-smrthub' });
  assert.equal(await supervisor.exited, [0, null]);
  await eventually(() => ![...descendants, hub.pid].some(isAlive));
  return ledger.acknowledged.size;
}

/** Kills the hub while it moves an archive of the first format to the present one. */
export async function migrationKills({ seed, migrationKills: count, encrypted }) {
  const instance = await instanceFor({ encrypted });
  const ledger = createLedger(instance, seed);
  let hub = await instance.serve();
  await ledger.saveMany(hub, 5);
  const lines = Array.from({ length: 1500 }, () => JSON.stringify({ text: ledger.compose(300).content }));
  await hub.call('archive.import', { path: instance.file('lines.jsonl', lines.join('\n')) });
  const copy = join(instance.paths.archive, `before-format-${migrations.length}.db`);

  for (let round = 0; round < count; round++) {
    hub.supervisor.kill();
    await hub.supervisor.exited;
    rmSync(copy, { force: true });
    toFirstFormat(join(instance.paths.archive, 'archive.db'), instance.key);
    const supervisor = start(process.execPath, [bin, 'serve'], { env: instance.env });
    while (!existsSync(copy) && supervisor.exitCode === null) await sleep(1);
    // Most kills land in the migration itself, and the rest in the indexing that follows it.
    await sleep(300 ** ledger.random() - 1);
    process.kill(processTree(supervisor.pid)[1], 'SIGKILL');
    hub = { supervisor, ...(await instance.connect()) };
    await ledger.save(hub);
    const { hits } = await hub.call('entry.search', { query: 'mark', limit: 5000 });
    const isInSavedFolder = ({ files }) => /mark\d+z[\\/]/.test(files[0] ?? '');
    assert.is(hits.filter((hit) => !isInSavedFolder(hit)).length, 1506 + round);
  }
  await ledger.check(hub);
}

function toFirstFormat(path, key) {
  const [database, first] = [openSqlite(path, { key }), openSqlite(':memory:')];
  first.exec(migrations[0]);
  const added = (sql) => {
    const [now, then] = [database, first].map((of) =>
      of
        .prepare(sql)
        .all()
        .map(({ name }) => name),
    );
    return now.filter((name) => !then.includes(name) && !name.startsWith('sqlite_'));
  };
  for (const type of ['table', 'index'])
    for (const name of added(`SELECT name FROM sqlite_schema WHERE type = '${type}'`))
      database.exec(`DROP ${type} ${name}`);
  for (const name of added("SELECT name FROM pragma_table_info('entries')"))
    database.exec(`ALTER TABLE entries DROP COLUMN ${name}`);
  database.exec('DELETE FROM flags; PRAGMA user_version = 1');
  database.close();
  first.close();
}
