import { readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as assert from 'uvu/assert';
import { eventually, filesUnder } from '../tests/support/scope.ts';

/** What the hub is doing when it is killed. `work` repeats until then, and `check` runs once the hub is back. */
export function workloads(instance, ledger) {
  let importing = { path: '', last: '' };
  // The last value that was acknowledged, and the one in flight.
  let days = [30, 30];
  const [erased, arrived] = [[], []];
  const expiring = [];

  async function saveExpiring(hub, count) {
    for (const clip of Array.from({ length: count }, () => ledger.compose(300))) {
      await hub.call('save.file', {
        path: instance.file('fleeting.txt', clip.content),
        url: 'https://fleeting.example/',
      });
      expiring.push(clip);
    }
  }

  const lines = () => {
    const markers = Array.from({ length: 300 }, () => ledger.compose(500));
    const path = instance.file(
      'lines.jsonl',
      markers.map(({ content }) => JSON.stringify({ text: content })).join('\n'),
    );
    return { path, last: markers.at(-1).marker };
  };

  return {
    saves: { work: (hub) => ledger.save(hub) },
    pages: { work: (hub) => ledger.save(hub, 'page', 2000) },
    imports: {
      work(hub) {
        importing = lines();
        return hub.call('archive.import', { path: importing.path });
      },
      async check(hub) {
        const { imported, duplicates } = await hub.call('archive.import', { path: importing.path });
        assert.is(imported + duplicates, 300);
        assert.is((await hub.search(importing.last)).length, 1);
      },
    },
    settings: {
      async work(hub) {
        days[1] = days[0] + 1;
        await hub.call('config.set', { key: 'history.days', value: days[1] });
        days[0] = days[1];
        await hub.call('space.setFormat', { id: 'SmrtSpace', format: 'text' });
      },
      async check(hub) {
        const { settings, problems } = await hub.call('config.list', {});
        const { value } = settings.find(({ key }) => key === 'history.days');
        assert.equal(problems, []);
        assert.ok(days.includes(value), `history.days is ${value}, not one of ${days}`);
        days = [value, value];
      },
    },
    retention: {
      async prepare(hub) {
        if (!(await hub.call('retention.status', {})).enforced) {
          await hub.call('retention.addPolicy', { source: 'fleeting.example', days: 0 });
          await hub.call('retention.preview', {});
          await hub.call('retention.enforce', { on: true });
        }
        await saveExpiring(hub, 3);
      },
      async work(hub) {
        await hub.call('retention.run', {});
        await saveExpiring(hub, 3);
      },
      async check(hub) {
        assert.equal((await hub.call('support.verify', {})).differences, []);
        assert.equal((await hub.call('retention.run', {})).failures, []);
        const trashed = filesUnder(`${instance.work}/.local/share/Trash/files`).map((path) =>
          readFileSync(path, 'utf8'),
        );
        for (const { marker, content } of expiring.splice(0)) {
          assert.equal(await hub.search(marker), []);
          assert.ok(trashed.includes(content), `${marker} is not in the trash`);
        }
      },
    },
    watching: {
      // Another program puts a file into the space.
      async work(hub) {
        const { marker, content } = ledger.compose(300);
        renameSync(instance.file('arriving', content), join(instance.space, `${marker}.txt`));
        arrived.push(marker);
        while ((await hub.search(marker)).length === 0) await sleep(10);
      },
      async check(hub) {
        for (const marker of arrived.splice(0))
          await eventually(async () => (await hub.search(marker)).length === 1);
      },
    },
    forgetting: {
      async work(hub) {
        const { id, marker } = await ledger.save(hub, 'text');
        ledger.acknowledged.delete(marker);
        await hub.call('entry.forget', { id, confirm: true });
        erased.push(marker);
        await hub
          .call('archive.backup', { folder: `${instance.work}/backups` })
          .then(({ path }) => rmSync(path));
      },
      async check(hub) {
        for (const marker of erased.splice(0)) assert.equal(await hub.search(marker), []);
      },
    },
  };
}
