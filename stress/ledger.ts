import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import * as assert from 'uvu/assert';
import { recordsFolderName } from '#core/spaces/records.ts';
import { proseGenerator } from '../bench/prose.ts';
import { damagedCopies } from '../extensions/hub/store/archive/database-file.ts';
import { eventually, filesUnder } from '../tests/support/scope.ts';

/** Makes saves, records those that the hub acknowledged, and checks that they are intact and searchable. */
export function createLedger(instance, seed) {
  const { random, pick, text } = proseGenerator(seed);
  /** The content submitted and the saves acknowledged, both keyed by marker. */
  const [offered, acknowledged] = [new Map(), new Map()];

  function compose(characters = 50 * 2000 ** random()) {
    const marker = `mark${offered.size}z`;
    // Only a few titles are used, so that file names collide.
    const content = `${pick(['Minutes', 'Notes', 'Draft'])}\n${text(characters)}\n${marker}\n`;
    offered.set(marker, content);
    return { marker, content };
  }

  const forms = {
    text: (content) => ({ path: instance.file('piped', content), unnamed: true, type: 'txt' }),
    file: (content) => ({ path: instance.file('report.txt', content) }),
    page: (content) => ({ path: instance.file('piped', content), unnamed: true, format: 'reader' }),
    folder(content, marker) {
      for (const name of ['a.txt', 'b.txt', 'inner/c.txt']) instance.file(join('folder', name), content);
      return { path: join(instance.work, 'folder'), title: marker };
    },
  };

  const ledger = {
    random,
    pick,
    compose,
    acknowledged,
    async save(hub, form = pick(['text', 'text', 'text', 'file', 'file', 'folder']), characters = undefined) {
      const { marker, content } = compose(characters);
      const saved = await hub.call('save.file', forms[form](content, marker));
      acknowledged.set(marker, saved);
      return { ...saved, marker };
    },
    async saveMany(hub, count) {
      const saves = [];
      while (saves.length < count) saves.push(await ledger.save(hub));
      return saves;
    },

    /** A saved folder's files are found singly too, so a save need not be the only hit. */
    async find(hub, { marker, id, files }) {
      const hit = (await hub.search(marker)).find((found) => found.id === id);
      assert.equal(hit?.files, files, `${marker} is not found with its files`);
    },

    async check(hub, { roots = [instance.space], edited = [], isDamaged = false } = {}) {
      for (const [marker, { id, files }] of acknowledged) {
        await ledger.find(hub, { marker, id, files });
        for (const file of files
          .flatMap(expanded)
          .filter((path) => path.endsWith('.txt') && !edited.includes(path)))
          assert.ok(
            readFileSync(file, 'utf8').trim() === offered.get(marker).trim(),
            `${file} is not what was saved`,
          );
      }
      const unrecorded = () => {
        const files = roots
          .map((root) => join(root, recordsFolderName))
          .filter(existsSync)
          .flatMap(filesUnder);
        const records = files.map((path) => readFileSync(path, 'utf8')).join('');
        const saves = [...acknowledged.values()].filter(({ files: [first] }) =>
          roots.some((root) => first?.startsWith(root)),
        );
        return saves.filter(({ id }) => !records.includes(id));
      };
      await eventually(
        () => assert.equal(unrecorded(), [], "saves are missing from the space's records") ?? true,
      );
      const strays = () =>
        roots
          .flatMap((root) => readdirSync(root, { recursive: true }))
          .filter((path) => basename(path).startsWith('.') && path !== recordsFolderName);
      await eventually(() => assert.equal(strays(), [], 'drafts are left in the space') ?? true);
      for (const file of roots
        .flatMap(filesUnder)
        .filter((path) => !edited.includes(path) && !path.includes(recordsFolderName)))
        assertWhole(file);
      for (const root of roots.map((space) => join(space, 'Files')).filter(existsSync))
        for (const folder of readdirSync(root).filter((name) => /^mark\d+z$/.test(name)))
          assert.is(filesUnder(join(root, folder)).length, 3, `${folder} is partial`);
      const { status, stdout, stderr } = await instance.cli(['verify']);
      assert.is(status, 0, `smrthub verify: ${stdout}${stderr}`);
      // An automatic rebuild would hide damage to the archive, so none may have happened.
      if (!isDamaged) assert.equal(damagedCopies(instance.paths.archive), []);
    },
  };

  function assertWhole(file) {
    const content = readFileSync(file, 'utf8').trim();
    const whole = file.endsWith('.html')
      ? content.endsWith('</html>')
      : offered.get(/mark\d+z$/.exec(content)?.[0])?.trim() === content;
    assert.ok(whole, `${file} is partial`);
  }

  return ledger;
}

function expanded(path) {
  return /mark\d+z$/.test(path) ? filesUnder(path) : [path];
}
