import { appendFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectSocket } from '../extensions/hub/api/transport/socket-client.ts';
import { readIfPresent } from '../extensions/hub/base/fs/records.ts';
import { logFile } from '../extensions/hub/base/logs/logger.ts';
import { startDesktop } from '../tests/support/desktop.ts';
import { bin, createInstance } from '../tests/support/instance.ts';
import { createKeyboard } from '../tests/support/keyboard.ts';
import { eventually, scoped, start } from '../tests/support/scope.ts';
import { cpuMilliseconds, processTree, residentMegabytes } from './processes.ts';
import { proseGenerator } from './prose.ts';
import { formatPercentiles, percentile, report, timed } from './report.ts';

const [files, filesPerFolder] = [Number(process.env.FILES ?? 100_000), 50];
const [starts, saves, changes] = [5, 100, 25];
// A hub verifies once, a minute after its start, and then gives back the memory that it used.
const [settleMs, idleMs] = [80_000, 45_000];
const median = (values) => percentile(values, 0.5);

/** Compares a hub whose space is empty with one whose space is full, in turns on one desktop. */
export default async function following() {
  const desktop = await startDesktop();
  const keyboard = await createKeyboard(desktop);
  const [empty, full] = [createInstance(desktop.env), createInstance(desktop.env)];
  const prose = proseGenerator(1);
  for (let number = 0; number < files; number++) {
    const folder = Math.floor(number / filesPerFolder);
    const path = join(full.space, `Topic ${folder % 40}`, `Folder ${folder}`);
    if (number % filesPerFolder === 0) mkdirSync(path, { recursive: true });
    writeFileSync(join(path, `Note ${number}.txt`), prose.text(200));
  }
  const label = `${files.toLocaleString('en')} files`;
  const firstMs = await timed(() => full.json(['search', 'anything'], { timeout: 3_600_000 }));
  report(`Reading ${label} for the first time`, `${(firstMs / 1000).toFixed(0)} s`);
  await empty.json(['search', 'anything']);

  async function saveByHotkey(hub) {
    await desktop.copy(prose.text(10_000));
    await hub.source();
    await sleep(30);
    return timed(() => hub.noticeAfter(() => keyboard.chord('S')));
  }

  const figures = new Map(
    [empty, full].map((instance) => [instance, { search: [], hotkey: [], scan: [], cpu: [], saves: [] }]),
  );
  for (let round = 0; round < starts; round++)
    for (const [instance, own] of figures)
      await scoped(async () => {
        const scansBefore = scanTimes(instance).length;
        own.search.push(await timed(() => startAndSearch(instance)));
        const hub = await instance.connect();
        // These fall within the scan.
        for (let count = 0; count < 4; count++) own.hotkey.push(await saveByHotkey(hub));
        own.scan.push(await eventually(() => scanTimes(instance)[scansBefore] + 1, 120_000));
        own.cpu.push(cpuMilliseconds([hub.pid]));
        for (let count = 0; count < saves / starts; count++) own.saves.push(await saveByHotkey(hub));
      });
  const [none, many] = [figures.get(empty), figures.get(full)];
  const ratio = median(many.search) / median(none.search);
  report(
    `Start to the first search with ${label}, against none`,
    `${median(many.search).toFixed(0)} ms against ${median(none.search).toFixed(0)} ms`,
    '≤ 1.1×',
    ratio <= 1.1,
  );
  report(
    'The first hotkeys after the start',
    `${formatPercentiles(many.hotkey)}, against ${formatPercentiles(none.hotkey)}`,
  );
  report(
    'The scan at the start, slowest',
    `${(Math.max(...many.scan) / 1000).toFixed(1)} s`,
    '≤ 10 s',
    Math.max(...many.scan) <= 10_000,
  );
  report('Its processor time', `${((median(many.cpu) - median(none.cpu)) / 1000).toFixed(1)} s`);
  report(
    'Hotkey to durable file',
    `${formatPercentiles(many.saves)}, against ${formatPercentiles(none.saves)}`,
    'p95 ≤ 50 ms',
    percentile(many.saves, 0.95) <= 50,
  );

  const hubs = [await empty.serve(), await full.serve()];
  await sleep(settleMs);
  const trees = hubs.map(({ supervisor }) => processTree(supervisor.pid));
  const before = trees.map(cpuMilliseconds);
  await sleep(idleMs);
  const [cpuNone, cpuMany] = trees.map(
    (pids, index) => ((cpuMilliseconds(pids) - before[index]) / idleMs) * 100,
  );
  const [memoryNone, memoryMany] = trees.map(residentMegabytes);
  report(
    'Idle processor use',
    `${cpuMany.toFixed(3)}%, against ${cpuNone.toFixed(3)}%`,
    '≤ 0.1%',
    cpuMany <= 0.1,
  );
  report(
    'Idle memory, resident',
    `${memoryMany.toFixed(0)} MB, against ${memoryNone.toFixed(0)} MB`,
    '≤ 15 MB more',
    memoryMany - memoryNone <= 15,
  );

  const delays = await changeDelays(full, hubs[1]);
  report(
    'A change on disk to search',
    formatPercentiles(delays),
    'p95 ≤ 2 s',
    percentile(delays, 0.95) <= 2000,
  );
}

async function startAndSearch({ env, paths }) {
  start(process.execPath, [bin, 'serve'], { env });
  let client = await connectSocket(paths.socket);
  for (; !client; client = await connectSocket(paths.socket)) await sleep(5);
  await client.call('entry.search', { query: 'the' }).finally(client.close);
}

function scanTimes({ paths }) {
  const log = readIfPresent(logFile(paths, 'hub'))?.toString() ?? '';
  return [...log.matchAll(/spaces\.scanned .*\bms=(\d+)/g)].map(([, ms]) => Number(ms));
}

async function changeDelays({ space }, hub) {
  const delays = [];
  for (let round = 0; round < changes; round++) {
    const [word, path, moved] = [
      `added${round}x`,
      join(space, 'Topic 1', `${round}.txt`),
      join(space, 'Topic 2', `${round}.txt`),
    ];
    for (const [change, query, expected] of [
      [() => writeFileSync(path, word), word, path],
      [() => appendFileSync(path, ` edited${round}x`), `edited${round}x`, path],
      [() => renameSync(path, moved), word, moved],
      [() => rmSync(moved), word, undefined],
    ]) {
      change();
      delays.push(
        await timed(() => eventually(async () => (await hub.search(query))[0]?.files[0] === expected)),
      );
    }
  }
  return delays;
}
