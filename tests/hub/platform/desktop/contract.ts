// What every desktop adapter must do, checked through a running hub against that system's own clipboard.
import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import sharp from 'sharp';
import * as assert from 'uvu/assert';
import { makePng } from '../../../support/pictures.ts';
import { eventually, failureOf } from '../../../support/scope.ts';

const pageUrl = 'https://example.org/caf%C3%A9?x=1';
export const appTitle = 'Notes für Zoë';

export async function pixelsOf(picture) {
  const { data, info } = await sharp(picture).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, data: data.toString('hex') };
}

export function wordsPicture(words) {
  const text = `<text x="20" y="50" font-family="DejaVu Sans, Verdana" font-size="28">${words}</text>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="420" height="80"><rect width="420" height="80" fill="white"/>${text}</svg>`;
  return sharp(Buffer.from(svg)).png().toBuffer();
}

/**
 * `system` has a running `hub` and its `instance`, and acts as the user and their other apps do:
 * `copy({text, html, url, png, files, secret})` in an app named `app` with the window `appTitle`, `paste(kind)`,
 * `pressSave()`, `select(png)` for a snip, `openEditor()`, `notified()` and `opened()`. Paths go through `native` and `local`.
 * With `isSecondApp`, the hub has been through the contract before, and its history is emptied first.
 * A part that a machine cannot act out is left out, with its test.
 */
export function desktopContract(test, system) {
  const { hub, instance, title = appTitle, native = (path) => path, local = (path) => path } = system;
  const needing = (part) => (system[part] ? test : () => {});
  const saved = async () => (await hub.call('save.clipboard', {})).files.map(local);

  /** Resolves to the clip as the hub sees it, once that has changed. */
  async function copy(content) {
    const before = JSON.stringify(await hub.source());
    await system.copy(content);
    return eventually(async () => {
      const view = await hub.source();
      return (
        JSON.stringify(view) !== before &&
        (view.fragments.length > 0 || view.withheld?.reason.match(/conceal|exclu|large|ext/)) &&
        view
      );
    });
  }

  async function entryOf(query) {
    return (await eventually(async () => (await hub.search(query))[0])).id;
  }

  test('text is recorded once, unchanged, with its app and its window', async () => {
    if (system.isSecondApp)
      for (const { id } of await hub.search())
        await hub.call('entry.forget', { id, confirm: true }).catch(() => {});
    const text = 'naïve 東京 🙂 contract text';
    const view = await copy({ text });
    assert.is(view.fragments[0].content, text);
    assert.match(view.appIdentity, system.app);
    if (system.hasTitles !== false) assert.is(view.sourceName, title);
    assert.is((await hub.search('contract text')).length, 1);
  });

  test('a web copy keeps its address and its markup, and goes back as both text and markup', async () => {
    const view = await copy({ text: 'Grüße bold', html: '<p>Grüße <b>bold</b></p>', url: pageUrl });
    assert.equal([view.sourceType, view.sourcePath], ['web', pageUrl]);
    await copy({ text: 'in between' });
    await hub.call('entry.copy', { id: await entryOf('Grüße bold') });
    assert.is(await system.paste('text'), 'Grüße bold');
    assert.match(await system.paste('html'), '<p>Grüße <b>bold</b></p>');
  });

  test('cells are a table, though a picture is offered beside them', async () => {
    await copy({
      text: 'north\t12\nsouth\t7',
      html: '<table><tr><td>north<td>12<tr><td>south<td>7</table>',
      png: makePng(3),
    });
    assert.is((await hub.search('north south'))[0].type, 'table');
  });

  test('a transparent picture is saved byte for byte, and goes back', async () => {
    const png = makePng(7);
    await copy({ png });
    const { id, files } = await hub.call('save.clipboard', {});
    assert.equal(readFileSync(local(files[0])), png);
    await copy({ text: 'after the picture' });
    await hub.call('entry.copy', { id });
    assert.equal(await system.paste('png'), png);
  });

  test('files and a folder, with spaces and accents, come and go', async () => {
    mkdirSync(join(instance.work, 'dossier à part'), { recursive: true });
    const files = [instance.file('résumé 100%.txt', 'one'), join(instance.work, 'dossier à part')].map(
      native,
    );
    assert.equal(
      (await copy({ files })).fragments.map(({ path }) => path),
      files,
    );
    await copy({ text: 'after the files' });
    await hub.call('entry.copy', { id: await entryOf('résumé') });
    assert.equal(await system.paste('files'), files);
  });

  test("the hub's own write is no new copy, and the next copy is", async () => {
    await copy({ text: 'written back' });
    await copy({ text: 'pushes it down' });
    await hub.call('entry.copy', { id: await entryOf('written back') });
    await hub.call('entry.copy', { id: await entryOf('written back') });
    assert.is(await system.paste('text'), 'written back');
    assert.is((await hub.source()).fragments[0].content, 'written back');
    assert.is((await hub.search())[0].snippet, 'pushes it down');
    assert.is((await copy({ text: 'and then this' })).fragments[0].content, 'and then this');
  });

  test('a copy marked as secret leaves no trace', async () => {
    const view = await copy({ text: 'hunter2-contract', secret: true });
    assert.is(view.withheld.reason, 'concealed');
    assert.is((await failureOf(saved())).code, 'clip_withheld');
    assert.equal(instance.traces('hunter2-contract'), []);
  });

  test("an excluded app's copy leaves no trace", async () => {
    const { appIdentity } = await copy({ text: 'before the exclusion' });
    await hub.call('config.set', { key: 'privacy.excludedApps', value: [appIdentity] });
    const view = await copy({ text: 'excluded-contract' });
    await hub.call('config.set', { key: 'privacy.excludedApps' });
    assert.is(view.withheld.reason, 'excluded-app');
    assert.equal(instance.traces('excluded-contract'), []);
  });

  test('a copy past the limit is refused, and the next one works', async () => {
    await hub.call('config.set', { key: 'clipboard.maxBytes', value: 100_000 });
    const view = await copy({ text: 'x'.repeat(3_000_000) });
    await hub.call('config.set', { key: 'clipboard.maxBytes' });
    assert.is(view.withheld.reason, 'too_large');
    const text = 'large enough to need many pieces '.repeat(30_000);
    assert.is((await copy({ text })).fragments[0].content, text);
  });

  needing('pressSave')('the hotkey files the copy, which is then found', async () => {
    await copy({ text: 'Filed by the hotkey' });
    await system.pressSave();
    const [hit] = await eventually(async () => {
      const hits = (await hub.search('filed hotkey')).filter(({ kind }) => kind === 'saved');
      return hits.length > 0 && hits;
    });
    assert.is(readFileSync(local(hit.files[0]), 'utf8'), 'Filed by the hotkey');
  });

  needing('notified')('a save is confirmed on the desktop', async () => {
    await copy({ text: 'A note worth a notification' });
    await saved();
    await eventually(() => system.notified('A note worth a notification'));
  });

  needing('opened')('Open and Show in folder reach the programs registered for them', async () => {
    await copy({ text: "O'Neil & $(co) #1" });
    const { id, files } = await hub.call('save.clipboard', {});
    await hub.call('entry.open', { id, what: 'file' });
    await eventually(() => system.opened().includes(`text/plain ${files[0]}`));
    await hub.call('entry.open', { id, what: 'folder' });
    await eventually(() => system.opened().includes(`inode/directory ${dirname(files[0])}`));
  });

  test('a copied picture becomes its text', async () => {
    await copy({ png: await wordsPicture('Invoice 4711 is due') });
    await hub.call('extract.clipboardText', {});
    assert.is(await system.paste('text'), 'Invoice 4711 is due');
  });

  needing('select')('a snip becomes its text', async () => {
    const selecting = await system.select(await wordsPicture('Snipped words 2031'));
    await Promise.all([hub.call('extract.snipText', {}), selecting()]);
    assert.is(await system.paste('text'), 'Snipped words 2031');
  });

  needing('openEditor')('an entry is pasted into the app that was last in use', async () => {
    await copy({ text: 'pasted for real' });
    const id = await entryOf('pasted for real');
    await copy({ text: 'not this one' });
    const typed = await system.openEditor();
    await hub.call('entry.paste', { id });
    await eventually(async () => (await typed()).includes('pasted for real'));
  });

  test('doctor finds the clipboard in order', async () => {
    assert.is((await hub.call('hub.doctor', {})).find(({ name }) => name === 'clipboard').status, 'ok');
  });
}
