import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { instanceFor } from '../stress/instance.ts';
import { startDesktop } from '../tests/support/desktop.ts';
import { linePng } from '../tests/support/documents.ts';
import { createOwner } from '../tests/support/owner.ts';
import { text, writePdf } from '../tests/support/pdf.ts';
import { eventually } from '../tests/support/scope.ts';
import { historyGenerator } from './history.ts';
import { processTree, residentMegabytes } from './processes.ts';
import { report } from './report.ts';

// `ROUNDS=N` shortens the run, and `ENCRYPTED=1` turns encryption on.
const extractions = Number(process.env.ROUNDS ?? 500);
const copies = extractions * 100;
const encrypted = Boolean(process.env.ENCRYPTED);
const restMs = 60_000;

export default async function soak() {
  const desktop = await startDesktop({ windowManager: false });
  const instance = await instanceFor({ encrypted }, desktop.env);
  const hub = await instance.serve();
  const owner = await createOwner(desktop);
  const history = historyGenerator(3);
  let copied = 0;

  async function copy(formats) {
    await owner.offer(formats);
    await hub.source();
    // The test harness's own lists are cleared, or they would grow with every copy.
    hub.events.length = 0;
    owner.requested.length = 0;
  }

  async function work(copyCount, extractionCount) {
    for (let round = 0; round < extractionCount; round++) {
      for (let index = 0; index < copyCount / extractionCount; index++)
        await copy({ UTF8_STRING: `${history.clip()} no${++copied}.` });
      const words = history.text(40).replaceAll('é', 'e');
      if (round % 2 === 0) {
        await copy({ 'image/png': await linePng(words) });
        await hub.call('extract.clipboardText', {});
      } else {
        const path = instance.file('paper.pdf', writePdf([{ content: text(words, 60, 60, 12) }]));
        await hub.call('extract.fileStructured', { path });
      }
      // A save goes into the space's records, and another program's file is found by watching the space.
      await hub.call('save.file', { path: instance.file('note', `${words} ${copied}`), unnamed: true });
      writeFileSync(join(instance.space, `Arrived ${copied}.txt`), words);
    }
  }

  async function atRest() {
    await sleep(restMs);
    await eventually(() => processTree(hub.supervisor.pid).length === 2, restMs);
    return residentMegabytes(processTree(hub.supervisor.pid));
  }

  const unused = await atRest();
  // A warm-up comes before the baseline, because code is loaded on first use and then stays in memory.
  await work(2, 2);
  const before = await atRest();
  await work(copies, extractions);
  const after = await atRest();
  if ((await hub.search(`no${copied}.`)).length !== 1) throw new Error('The last copy is not in history');
  if ((await hub.search(`"Arrived ${copied}.txt"`)).length !== 1)
    throw new Error('The last file was not found');
  const figure = `${after.toFixed(0)} MB against ${before.toFixed(0)} MB after two of each (${(after / before).toFixed(2)}×), and ${unused.toFixed(0)} MB before any (${(after / unused).toFixed(2)}×)`;
  report(
    `At rest after ${copies} copies and ${extractions} extractions${encrypted ? ', encrypted' : ''}`,
    figure,
    '≤ 1.1×',
    after <= unused * 1.1,
  );
}
