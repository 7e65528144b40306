import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { automaticBackupPath } from '../extensions/hub/store/archive/backup/backup-file.ts';
import { scoped } from '../tests/support/scope.ts';
import { instanceWith } from './archives.ts';
import { processTree, residentMegabytes } from './processes.ts';
import { formatPercentiles, percentile, report, timed } from './report.ts';
import { timeBestFirst, timeSearches } from './search.ts';

const sizes = [10_000, 100_000, 1_000_000];
const [saves, starts] = [100, 7];
const crowdedFolder = 10_000;
/** The largest allowed ratio between the results at the largest and smallest sizes. */
const maxRatio = 1.25;

export default async function scale() {
  const results = [];
  for (const entries of sizes) results.push(await scoped(() => measure(entries)));
  for (const name of Object.keys(results[0])) {
    const ratio = results.at(-1)[name] / results[0][name];
    report(`${name}, largest against smallest`, `${ratio.toFixed(2)}×`, `≤ ${maxRatio}×`, ratio <= maxRatio);
  }
}

async function measure(entries) {
  const { instance, history } = await instanceWith(entries);
  const bytesEach = (path) => Math.round(statSync(path).size / entries);
  const { archive } = instance.paths;
  report(
    `${entries} entries`,
    `${bytesEach(join(archive, 'archive.db'))} bytes each, and ${bytesEach(automaticBackupPath(archive))} in the automatic backup`,
  );

  const startMs = [];
  while (startMs.length < starts)
    startMs.push(
      await scoped(() => timed(async () => (await instance.serve()).call('entry.search', { query: '' }))),
    );
  report('  Start to the first results', `p50 ${percentile(startMs, 0.5).toFixed(0)} ms`);

  const hub = await instance.serve();
  const saveMs = await timeSaves(instance, hub, history);
  report('  Save', formatPercentiles(saveMs));
  await sleep(10_000);
  const megabytes = residentMegabytes(processTree(hub.supervisor.pid));
  report('  Idle', `${megabytes.toFixed(0)} MB resident`);

  await timeSearches(hub, history, entries, 50);
  await timeBestFirst(hub, history, entries);
  const [{ id }] = await hub.search('type:saved before:2020');
  report(
    '  Forgetting one',
    `${(await timed(() => hub.call('entry.forget', { id, confirm: true }))).toFixed(0)} ms`,
  );

  if (entries === sizes[0]) {
    mkdirSync(join(instance.space, 'Crowded'));
    for (let index = 0; index < crowdedFolder; index++)
      writeFileSync(join(instance.space, 'Crowded', `${history.text(20)}${index}.txt`), '');
    report(
      `  Save beside ${crowdedFolder} files`,
      formatPercentiles(await timeSaves(instance, hub, history, 'Crowded')),
    );
  }
  return {
    'Start-up': percentile(startMs, 0.5),
    'Save time': percentile(saveMs, 0.5),
    'Idle memory': megabytes,
  };
}

async function timeSaves(instance, hub, history, folder) {
  const times = [];
  while (times.length < saves) {
    const path = instance.file('clip', history.text(2000));
    times.push(await timed(() => hub.call('save.file', { path, unnamed: true, folder })));
    await sleep(30);
  }
  return times;
}
