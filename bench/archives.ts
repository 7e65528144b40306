import { createHash } from 'node:crypto';
import { constants, cpSync, existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { migrations } from '../extensions/hub/store/archive/migrations.ts';
import { createInstance } from '../tests/support/instance.ts';
import { scoped } from '../tests/support/scope.ts';
import { historyGenerator } from './history.ts';
import { report, timed } from './report.ts';

const seed = 2;

/**
 * Creates an instance with this many entries, and returns their generator too. Each size is imported once and
 * cached.
 */
export async function instanceWith(entries, env = {}) {
  const recipe = createHash('sha256')
    .update(`${migrations}${historyGenerator}`.replace(/[\s,]/g, ''))
    .digest('hex');
  const cached = join(tmpdir(), 'smrthub-bench', `${entries}-${recipe.slice(0, 8)}`);
  const settings = { ...env, SMRTHUB_HISTORY_DAYS: '36500' };
  if (!existsSync(cached)) await scoped(() => build(createInstance(settings), entries, cached));
  const instance = createInstance(settings);
  cpSync(cached, dirname(instance.paths.archive), { recursive: true, mode: constants.COPYFILE_FICLONE });
  return { instance, history: historyGenerator(seed) };
}

async function build(instance, entries, cached) {
  const history = historyGenerator(seed);
  const hub = await instance.serve();
  const path = join(instance.work, 'entries.jsonl');
  let [count, index, ms] = [0, 0, 0];
  // Short clips repeat, and a repeat is not imported.
  while (count < entries) {
    const lines = Array.from({ length: Math.min(50_000, entries - count) }, () =>
      history.line(index++, entries),
    );
    writeFileSync(path, lines.map((line) => JSON.stringify(line)).join('\n'));
    ms += await timed(async () => {
      count += (await hub.call('archive.import', { path })).imported;
    });
  }
  report(`Import of ${entries} entries`, `${(ms / 1000).toFixed(0)} s`);
  hub.supervisor.kill();
  await hub.supervisor.exited;
  mkdirSync(dirname(cached), { recursive: true });
  renameSync(dirname(instance.paths.archive), cached);
}
