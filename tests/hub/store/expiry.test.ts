import { writeFileSync } from 'node:fs';
import * as assert from 'uvu/assert';
import { unknownSource } from '#core/clips/source.ts';
import { dayMs } from '#core/text/time.ts';
import { openArchive } from '../../../extensions/hub/store/archive/archive.ts';
import { seedHistory } from '../../support/history.ts';
import { bin, createInstance, jsonLines } from '../../support/instance.ts';
import { need } from '../../support/needs.ts';
import { defer, run, scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('expiry');

/** An archive whose clock the test sets, in days from now. Each look at it expires what is over 30 days old. */
function timeline() {
  const [realNow, start] = [Date.now, Date.now()];
  const archive = openArchive(createInstance().paths);
  defer(() => {
    Date.now = realNow;
    archive.database.close();
  });
  const setDay = (day) => {
    Date.now = () => start + day * dayMs;
  };
  async function on(day) {
    setDay(day);
    await archive.expire({ key: 'history.days', value: archive.limits.follow('history.days', 30) });
    return archive.database.all('SELECT title FROM entries ORDER BY seq').map(({ title }) => title);
  }
  return {
    archive,
    on,
    copy(day, text) {
      setDay(day);
      archive.addToHistory({ content: { type: 'text', text }, source: unknownSource, at: Date.now() });
    },
    async daily(from, until) {
      for (let day = from; day < until; day++) await on(day);
      return on(until);
    },
  };
}

test('a clock that is ahead for days erases nothing, and expiry is on time once it is put right', async () => {
  for (const ahead of [20, 365, 4000]) {
    const { copy, on, daily } = timeline();
    copy(0, 'before');
    await daily(0, 15);
    copy(15 + ahead, 'meanwhile');
    assert.equal(await daily(15 + ahead, 21 + ahead), ['before', 'meanwhile']);
    assert.equal(await daily(21, 29), ['before', 'meanwhile']);
    await on(30);
    assert.equal(await on(31), ['meanwhile']);
    assert.equal(await daily(32, 52), []);
  }
});

test('a clock that jumps in the middle of an expiry erases nothing', async () => {
  const { archive, copy, on } = timeline();
  copy(0, 'before');
  const today = Date.now();
  for (const [from, to] of [
    [-400, 400],
    [400, -400],
  ])
    for (let jumpsAt = 1; jumpsAt < 8; jumpsAt++) {
      await on(from);
      let readings = 0;
      Date.now = () => today + (readings++ < jumpsAt ? from : to) * dayMs;
      await archive.expire({ key: 'history.days', value: 30 });
      assert.equal(await on(0), ['before'], `from day ${from}, at reading ${jumpsAt}`);
    }
});

test('a clock that is behind for weeks does not age history when it is put right', async () => {
  const { copy, daily } = timeline();
  copy(0, 'before');
  copy(-365, 'meanwhile');
  await daily(-365, -351);
  assert.equal(await daily(14, 29), ['before', 'meanwhile']);
  assert.equal(await daily(30, 32), []);
});

test('after a real absence, old history goes in a week of use and new copies stay', async () => {
  const { copy, daily } = timeline();
  copy(0, 'old');
  copy(90, 'new');
  assert.equal(await daily(90, 96), ['old', 'new']);
  assert.equal(await daily(97, 119), ['new']);
});

test('weekends off delay expiry by no more than a weekend', async () => {
  const { copy, on } = timeline();
  copy(0, 'old');
  for (let day = 0; day <= 29; day++) if (day % 7 < 5) assert.equal(await on(day), ['old']);
  await on(30);
  await on(31);
  assert.equal(await on(32), []);
});

test('one search with the clock a year ahead erases nothing, and says so', async () => {
  need('faketime');
  const instance = createInstance();
  seedHistory(instance, { kept: 1 });
  const { stdout, stderr } = await run(
    'faketime',
    ['-m', '-f', '+365d', process.execPath, bin, '--json', 'search', 'kept'],
    {
      env: { ...instance.env, FAKETIME_DONT_FAKE_MONOTONIC: '1' },
    },
  );
  assert.is(jsonLines(stdout).length, 1);
  assert.match(stderr, 'The date is 365 days later than it was');
  assert.is((await instance.json(['search', 'kept'])).length, 1);
});

test('a shorter period from a command, a file or a variable waits a week, unless it is confirmed', async () => {
  const instance = createInstance();
  const { cli, json, paths } = instance;
  seedHistory(instance, { older: 20, old: 10, fresh: 0 });
  const count = async (options) => (await json(['search', ''], options)).length;

  assert.is(await count({ env: { SMRTHUB_HISTORY_DAYS: '1' } }), 3);
  assert.match(
    (await cli(['config', 'set', 'history.days', '3'])).stderr,
    /erases 2 entries of history, so 30 applies until/,
  );
  writeFileSync(paths.config('hub', 'hub-config.json'), '{"history": {"days": 15}}');
  assert.match((await cli(['search', ''])).stderr, 'which erases 1 entry');
  assert.is((await json(['config', 'get', 'history.days']))[0].waiting.inForce, 30);
  await json(['config', 'set', 'history.days', '15', '--confirm']);
  assert.is(await count(), 2);
});

test.run();
