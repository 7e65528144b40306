import { randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startDesktop } from '../tests/support/desktop.ts';
import { makeDocx } from '../tests/support/documents.ts';
import { createInstance } from '../tests/support/instance.ts';
import { peakBytes, watchPeakMemory } from '../tests/support/peak-memory.ts';
import { filesUnder, scoped } from '../tests/support/scope.ts';
import { report, timed } from './report.ts';

/** Runs a task on a new hub while asking for its status, and returns the longest wait for an answer. */
function withHub(task) {
  return scoped(async () => {
    const desktop = await startDesktop({ windowManager: false });
    const instance = createInstance(desktop.env);
    const hub = await instance.serve();
    const copy = (path, target = 'UTF8_STRING') =>
      desktop.start('xclip', ['-quiet', '-selection', 'clipboard', '-t', target, path]);
    let [longest, isDone] = [0, false];
    async function whileAsking(work) {
      const asking = (async () => {
        for (; !isDone; await sleep(10))
          longest = Math.max(longest, await timed(() => hub.call('hub.status', {})));
      })();
      await work();
      isDone = true;
      await asking;
      return longest;
    }
    await task({ desktop, instance, hub, copy, whileAsking });
  });
}

/** Lines of a service's log, each with a random id, which keeps them from compressing unusually well. */
function logOf(bytes) {
  const lines = [];
  for (let [size, at] = [0, Date.now()]; size < bytes; size += lines.at(-1).length + 1) {
    at += Math.random() * 50;
    const id = randomBytes(16).toString('hex');
    lines.push(
      `${new Date(at).toISOString()} INFO api: GET /orders/${(at % 99_991) | 0} 200 ${(at % 700) | 0}ms request=${id}`,
    );
  }
  return lines.join('\n');
}

export default async function largeCopies() {
  for (const megabytes of [2, 20])
    await withHub(async ({ desktop, instance, hub, copy, whileAsking }) => {
      const path = instance.file('line', randomBytes(megabytes * 750_000).toString('base64'));
      const longest = await whileAsking(async () => {
        copy(path);
        for (let number = 0; number < 8; number++) {
          await sleep(number === 0 ? 600 : 150);
          await desktop.copy(`small copy ${number}`);
        }
        await hub.source();
        // The backup and the checkpoint follow a second after the last write.
        await sleep(2000);
      });
      const { length } = await hub.search();
      report(`Copies kept, of a ${megabytes} MB line of base64 and 8 small ones`, length, 9, length === 9);
      report('Longest wait for status meanwhile', `${longest.toFixed(0)} ms`, '200 ms', longest <= 200);
    });

  await withHub(async ({ instance, hub, copy, whileAsking }) => {
    const row = (number) => `<tr><td>${number}</td><td>é ${number % 977}</td><td>€</td></tr>`;
    const path = instance.file(
      'table',
      `<table>${Array.from({ length: 595_000 }, (_, number) => row(number)).join('')}</table>`,
    );
    const longest = await whileAsking(async () => {
      copy(path, 'text/html');
      while ((await hub.search()).length === 0) await sleep(200);
    });
    const peak = peakBytes(hub.pid) / 1e6;
    const size = (statSync(path).size / 1e6).toFixed(0);
    report(
      `Peak memory after a ${size} MB HTML table with no plain text`,
      `${peak.toFixed(0)} MB`,
      '400 MB',
      peak <= 400,
    );
    report('Longest wait for status meanwhile', `${longest.toFixed(0)} ms`);
  });

  await withHub(async ({ instance, hub }) => {
    const path = instance.file(
      'huge.docx',
      makeDocx({ document: `<w:body>${'<w:p/>'.repeat(5_000_000)}</w:body>` }),
    );
    const peak = watchPeakMemory(hub.pid);
    const { code = 'read' } = await hub.call('extract.fileStructured', { path }).catch((error) => error);
    report(
      `Peak memory of the reader on five million empty paragraphs (${code})`,
      `${(peak() / 2 ** 20).toFixed(0)} MiB`,
      '1 GiB',
      peak() <= 2 ** 30,
    );
  });

  for (const [count, bytes] of [
    [20, 1e7],
    [200, 1e6],
  ])
    await withHub(async ({ desktop, instance, hub }) => {
      for (let number = 0; number < count; number++) {
        const content = logOf(bytes);
        await desktop.copy(content);
        await hub.call('clipboard.source', {});
      }
      await sleep(3000);
      const disk =
        filesUnder(dirname(instance.paths.archive)).reduce((total, path) => total + statSync(path).size, 0) /
        1e6;
      const { bytes: held } = await hub.call('history.size', {});
      report(
        `Disk for ${(held / 1e6).toFixed(0)} MB of logs in ${count} copies`,
        `${disk.toFixed(0)} MB`,
        '300 MB',
        disk <= 300,
      );
      report(
        'A search of them that finds nothing',
        `${(await timed(() => hub.search('walrus'))).toFixed(0)} ms`,
      );
    });
}
