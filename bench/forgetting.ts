import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { instanceWith } from './archives.ts';
import { percentile, report, timed } from './report.ts';

const entries = 1_000_000;
const rounds = 10;
const targetMs = 200;

/** Forgets old entries and new saves by turns. All but the first meet the index's merge that the last one began. */
export default async function forgetting() {
  const { instance, history } = await instanceWith(entries);
  // The archive has just been copied, and the first flush would wait for all of it.
  spawnSync('sync');
  const hub = await instance.serve();
  const forget = (id) => timed(() => hub.call('entry.forget', { id, confirm: true }));

  async function measure(state) {
    const times = [];
    for (let round = 0; round < rounds; round++) {
      const path = instance.file('clip', `${history.text(2000)} qzxsecret`);
      const { id } = await hub.call('save.file', { path, unnamed: true });
      await sleep(1500);
      times.push(await forget(id));
      const { hits } = await hub.call('entry.search', { query: `${history.rareWord()} before:2024` });
      if (hits[0]) times.push(await forget(hits[0].id));
    }
    const slowest = Math.max(...times);
    report(
      `Forgetting one of ${entries} entries, encryption ${state}`,
      `p50 ${percentile(times, 0.5).toFixed(0)} ms, slowest of ${times.length} ${slowest.toFixed(0)} ms`,
      `≤ ${targetMs} ms`,
      slowest <= targetMs,
    );
  }

  await measure('off');
  const { stdout } = spawnSync('grep', ['-rlF', '--exclude-dir=SmrtSpace', 'qzxsecret', instance.home]);
  report(
    '  Files that still hold a forgotten word',
    String(stdout).trim() || 'none',
    'none',
    stdout.length === 0,
  );
  const onMs = await timed(() => hub.call('encryption.enable', { passphrase: 'for the benchmark' }));
  report(`Turning encryption on, ${entries} entries`, `${(onMs / 1000).toFixed(0)} s`);
  await measure('on');
}
