import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import fc from 'fast-check';
import * as assert from 'uvu/assert';
import { filesUnder, scopedSuite } from '../../../support/scope.ts';
import { isRecord, recordFiles, write } from '../indexing/support.ts';
import { removeDue, servedInstance } from './support.ts';

// Two machines share a space through a sync that the test performs. The model knows which files are held from the
// steps alone, with none of the product's matching.

const test = scopedSuite('no held file is lost');
const [seed, numRuns] = [Number(process.env.SEED ?? 16), Number(process.env.RUNS ?? 6)];
/** Each site as it is saved from, and as a hold names it. */
const sites = [
  ['https://www.münchen.example/', 'MÜNCHEN.example'],
  ['https://example.org./a', 'example.org'],
  ['https://free.example/', undefined],
];

const [machine, index] = [fc.nat(1), fc.nat(50)];
const step = (weight, kind, fields = {}) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), machine, ...fields }),
});
const steps = fc.array(
  fc.oneof(
    step(10, 'save', { text: fc.nat(4), site: fc.nat(2) }),
    step(4, 'hold', { by: fc.constantFrom('site', 'site', 'entry', 'entry', 'day', 'space'), index }),
    step(1, 'release', { index }),
    step(3, 'move', { index, to: fc.constantFrom('', 'inner', 'out') }),
    step(1, 'readd'),
    step(2, 'reindex'),
    step(1, 'restoreBackup'),
    step(1, 'restoreFromTrash'),
    step(4, 'sync'),
    step(3, 'retention'),
  ),
  { minLength: 25, maxLength: 35 },
);

async function play(instances, round, script, totals) {
  let clock = 0;
  const machines = instances.map((instance, number) => ({
    ...instance,
    number,
    root: join(instance.work, `shared-${round}`),
    out: join(instance.work, `local-${round}`),
    name: `Shared ${round}`,
    /** Each saved file by its path: `{id, owner, occasions}`. */
    files: new Map(),
    trashed: [],
    known: new Set(),
  }));
  for (const { call, name, root, out } of machines) {
    await call('space.create', { name: `Local ${round}`, root: out });
    await call('space.create', { name, root, use: true });
  }
  let synced = new Set();
  /** The saves that retention removed. Their files can come back, from the trash or the other machine. */
  const erased = new Set();
  const pick = (items, at) => items[at % items.length];
  const isHeld = (own, { id, occasions }) =>
    [...own.known].some(
      (hold) =>
        hold.by === 'space' ||
        hold.entry === id ||
        occasions.some(({ site, at }) =>
          hold.by === 'site' ? hold.site === site : hold.by === 'day' && at > hold.at,
        ),
    );

  const actions = {
    async save(own, { text, site }) {
      const { id, files } = await own.save(`Note ${round} ${own.number} ${text}`, {
        url: sites[site][0],
        folder: 'Notes',
      });
      const before = own.files.get(files[0]);
      const occasions = [...(before?.id === id ? before.occasions : []), { site, at: ++clock }];
      own.files.set(files[0], { id, owner: own.number, occasions });
    },
    async hold(own, { by, index }) {
      const entry = pick(
        [...own.files.values()].filter(({ owner, id }) => owner === own.number && !erased.has(id)),
        index,
      )?.id;
      if (by === 'entry' && !entry) return;
      const site = index % 2;
      const scope = {
        site: { source: sites[site][1] },
        entry: { entries: [entry] },
        day: { from: new Date().toISOString() },
        space: { space: own.name },
      }[by];
      const { id } = await own.call('retention.placeHold', { name: 'Case', ...scope });
      const hold = { id, by, site, entry: by === 'entry' && entry, at: ++clock, placer: own };
      own.known.add(hold);
    },
    async release(own, { index }) {
      const hold = pick(
        [...own.known].filter(({ placer }) => placer === own),
        index,
      );
      if (!hold) return;
      await own.call('retention.releaseHold', { id: hold.id });
      for (const { known } of machines) known.delete(hold);
    },
    move(own, { index, to }) {
      const path = pick([...own.files.keys()], index);
      if (!path) return;
      const target = join(to === 'out' ? own.out : join(own.root, to), `Moved ${++clock}.txt`);
      mkdirSync(dirname(target), { recursive: true });
      renameSync(path, target);
      own.files.set(target, own.files.get(path));
      own.files.delete(path);
    },
    async readd(own) {
      await own.call('space.remove', { id: own.name });
      own.name = `Again ${round} ${++clock}`;
      await own.call('space.create', { name: own.name, root: own.root, use: true });
    },
    reindex: (own) => own.call('archive.reindex', {}),
    async restoreBackup(own) {
      if (own.backup) await own.call('archive.restore', { path: own.backup });
      own.backup = (await own.call('archive.backup', {})).path;
    },
    restoreFromTrash(own) {
      const [path, content, saved] = own.trashed.pop() ?? [];
      if (path && !existsSync(path)) own.files.set(write(path, content), saved);
    },
    sync() {
      const names = machines.map(({ root }) =>
        filesUnder(root)
          .filter((path) => !isRecord(path))
          .map((path) => relative(root, path)),
      );
      for (const [number, from] of machines.entries()) {
        const to = machines[1 - number];
        for (const name of names[number].filter((one) => !names[1 - number].includes(one))) {
          const [source, target] = [join(from.root, name), join(to.root, name)];
          if (synced.has(name)) {
            rmSync(source);
            from.files.delete(source);
          } else {
            cpSync(source, target, { preserveTimestamps: true });
            to.files.set(target, from.files.get(source));
          }
        }
        const writers = Object.values(
          JSON.parse(readIfThere(join(from.home, 'SmrtDB/writers.json'))).writers ?? {},
        );
        for (const path of recordFiles(from.root).filter((file) => writers.some((id) => file.includes(id))))
          if (existsSync(path)) write(path.replace(from.root, to.root), readIfThere(path));
        for (const hold of from.known) if (hold.placer === from && hold.by !== 'entry') to.known.add(hold);
      }
      synced = new Set(filesUnder(machines[0].root).map((path) => relative(machines[0].root, path)));
    },
    async retention(own) {
      const before = [...own.files].map(([path, saved]) => [path, readFileSync(path), saved]);
      await own.call('retention.run', {});
      for (const [path, content, saved] of before) {
        // Another machine's hold binds the shared folder only.
        const known = [...own.known].filter(({ placer }) => placer === own || path.startsWith(own.root));
        const held = isHeld({ known }, saved);
        if (held) totals.held++;
        if (existsSync(path)) continue;
        assert.not.ok(held, `${path} was held, and is gone`);
        totals.removed++;
        erased.add(saved.id);
        own.files.delete(path);
        own.trashed.push([path, content, saved]);
      }
    },
  };
  const closing = [{ kind: 'sync' }, { kind: 'retention', machine: 0 }, { kind: 'retention', machine: 1 }];
  for (const { kind, machine, ...fields } of [...script, ...closing])
    await actions[kind](machines[machine], fields);

  for (const { call, name } of machines) {
    for (const { id, releasedUtc } of (await call('retention.status', {})).holds)
      if (!releasedUtc) await call('retention.releaseHold', { id });
    for (const id of [name, `Local ${round}`]) await call('space.remove', { id });
  }
}

function readIfThere(path) {
  try {
    return readFileSync(path);
  } catch {
    return '{}';
  }
}

test('through any sequence of saves, renames, moves, restores, syncs and retention runs', async () => {
  const instances = await Promise.all([servedInstance(), servedInstance()]);
  for (const instance of instances) await removeDue(instance);
  const totals = { held: 0, removed: 0 };
  let round = 0;
  await fc.assert(
    fc.asyncProperty(steps, (script) => play(instances, ++round, script, totals)),
    { seed, numRuns, endOnFailure: true, includeErrorInReport: true },
  );
  assert.ok(
    totals.held >= 10 && totals.removed >= 3,
    `The sequences tested too little: ${JSON.stringify(totals)}`,
  );
});

test.run();
