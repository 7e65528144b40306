import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { resolvePaths } from '../extensions/hub/base/paths.ts';
import { findProgram } from '../extensions/hub/base/process/programs.ts';
import { findRuntime } from '../extensions/hub/platform/runtime/runtime.ts';
import { startDesktop } from '../tests/support/desktop.ts';
import { bin, createInstance } from '../tests/support/instance.ts';
import { eventually, scoped, start, temporaryFolder } from '../tests/support/scope.ts';
import { copyInBurst } from './burst.ts';
import { historyGenerator } from './history.ts';
import { processTree, pssMegabytes } from './processes.ts';
import { formatPercentiles, report, timed } from './report.ts';

// This is the most entries that CopyQ keeps in a tab.
const entries = 10_000;
const bursts = [
  { copies: 200, gapMs: 10 },
  { copies: 40, gapMs: 250 },
];
const queries = 30;

/**
 * Compares SmrtHub with CopyQ. Each runs alone on its own desktop, with the same copies, entries and queries.
 */
export default async function copyq() {
  if (!findProgram('copyq')) return report('Beside CopyQ', 'not measured: it needs copyq');
  const runtime = findRuntime(resolvePaths()).path;
  const contenders = { SmrtHub: (desktop) => startSmrtHub(desktop), CopyQ: startCopyQ };
  for (const [name, launch] of Object.entries(contenders)) await scoped(() => measure(name, launch));
  if (runtime)
    await scoped(() => measure('SmrtHub with its window', (desktop) => startSmrtHub(desktop, runtime)));
}

async function measure(name, launch) {
  const desktop = await startDesktop({ bus: true });
  const app = await launch(desktop);
  const history = historyGenerator(4);
  const memory = async () => {
    await sleep(15_000);
    return `${pssMegabytes(processTree(app.pid)).toFixed(0)} MB PSS`;
  };
  report(`${name}, empty`, await memory());

  for (const { copies, gapMs } of bursts) {
    await copyInBurst(desktop, `burst${gapMs}x`, copies, gapMs);
    report(
      `  ${copies} copies, ${gapMs} ms apart`,
      `${(await app.search(`burst${gapMs}x`, copies)).count} kept`,
    );
  }

  await app.add(Array.from({ length: entries }, (_, index) => `${history.clip()} no${index}.`));
  if ((await app.search(`no${entries / 2}.`, 20)).count !== 1)
    throw new Error(`${name} did not take the entries`);
  report(`  With ${entries} entries`, await memory());

  const [inside, commands] = [[], []];
  for (let round = 0; round < queries; round++) {
    const word = (round % 2 === 0 ? history.word() : history.rareWord()).replaceAll('é', 'e');
    inside.push((await app.search(word, 20)).ms);
    commands.push(await timed(() => app.command(word)));
  }
  report('  Search by a connected client', formatPercentiles(inside));
  report('  Search as a command', formatPercentiles(commands));
}

async function startSmrtHub(desktop, runtime) {
  const instance = createInstance({ ...desktop.env, ...(runtime && { NEUTRALINO_BIN: runtime }) });
  // Node is copied, because memory pages shared with this process would lower the PSS figure.
  const node = join(instance.work, 'node');
  copyFileSync(process.execPath, node);
  const { pid } = start(node, [bin, ...(runtime ? [] : ['serve'])], { env: instance.env });
  const hub = await instance.connect();
  return {
    pid,
    add: (texts) =>
      hub.call('archive.import', {
        path: instance.file('entries', texts.map((text) => JSON.stringify({ text })).join('\n')),
      }),
    async search(query, limit) {
      const started = performance.now();
      const { hits } = await hub.call('entry.search', { query, limit });
      return { count: hits.length, ms: performance.now() - started };
    },
    command: (query) => instance.json(['search', query]),
  };
}

async function startCopyQ(desktop) {
  const home = temporaryFolder();
  const env = { ...desktop.fullEnv, HOME: home, XDG_RUNTIME_DIR: home, TMPDIR: home };
  const server = desktop.start('copyq', [], { env });
  async function script(source, input) {
    const { status, stdout, stderr } = await desktop.run('copyq', ['eval', '--', source], {
      env,
      input,
      timeout: 300_000,
    });
    if (status !== 0) throw new Error(`copyq: ${stderr}`);
    return stdout;
  }
  await eventually(() => script(`config('maxitems', ${entries})`));
  // CopyQ's command line has no search. This is its scripting interface's filter, timed from inside the script.
  const search = async (query, limit) =>
    JSON.parse(
      await script(`var started = Date.now();
        var rows = ItemSelection().select(new RegExp(${JSON.stringify(RegExp.escape(query))}, 'i'), mimeText).rows().slice(0, ${limit});
        if (rows.length > 0) read.apply(null, [mimeText].concat(rows));
        print(JSON.stringify({ count: rows.length, ms: Date.now() - started }))`),
    );
  return {
    pid: server.pid,
    add: (texts) => script('add.apply(null, JSON.parse(str(input())))', JSON.stringify(texts)),
    search,
    command: (query) => search(query, 20),
  };
}
