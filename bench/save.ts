import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startDesktop } from '../tests/support/desktop.ts';
import { createInstance } from '../tests/support/instance.ts';
import { createKeyboard } from '../tests/support/keyboard.ts';
import { proseGenerator } from './prose.ts';
import { formatPercentiles, percentile, report, timed } from './report.ts';

const rounds = 100;

/**
 * Times a save from the key press to the hub's notice, which follows the sync of the file, folder and
 * archive.
 */
export default async function save() {
  const desktop = await startDesktop();
  const instance = createInstance(desktop.env);
  const hub = await instance.serve();
  const keyboard = await createKeyboard(desktop);
  const prose = proseGenerator(1);
  const [saves, bare] = [[], []];

  for (let round = 0; round < rounds; round++) {
    const text = prose.text(10_000);
    await desktop.copy(text);
    await hub.source();
    await sleep(30);
    saves.push(await timed(() => hub.noticeAfter(() => keyboard.chord('S'))));
    await sleep(30);
    bare.push(
      await timed(() => writeFileSync(join(instance.work, `bare-${round}.txt`), text, { flush: true })),
    );
  }
  const allSaved = instance.savedFiles().length === rounds;
  report(
    'Hotkey to durable file, 10 KB',
    formatPercentiles(saves),
    'p95 ≤ 50 ms',
    allSaved && percentile(saves, 0.95) <= 50,
  );
  report('A bare write and fsync of the same', formatPercentiles(bare));
}
