import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { composePage } from '../../../../../extensions/hub/features/saving/pages/composer.ts';
import { startBrowser } from '../../../../support/browser.ts';
import { makePng } from '../../../../support/pictures.ts';
import { scopedSuite, temporaryFolder } from '../../../../support/scope.ts';
import { at, clipOf, never, openOffline, orderOf, serve, writeFolder } from './support.ts';

process.env.TZ = 'Asia/Kolkata';
const test = scopedSuite("a page's folder");
const browser = await startBrowser();
const hostile = '</title><script>run()</script> "a": #b\n$& \u2028';
const contentOf = ({ bytes }) => Buffer.from(bytes).toString();

function collection(origin) {
  const folder = temporaryFolder();
  const paths = ['tides.TXT', 'image-1.png', 'a #1 (50%).png'].map((name) => join(folder, name));
  for (const path of paths) writeFileSync(path, makePng(9));
  const { source } = clipOf('');
  return [
    clipOf('<h1>Moon</h1><p>Before<img src="/a">after', `${origin}/tides`),
    { content: { type: 'text', text: '<b>not bold</b>\n*nor this*' }, source, at: at + 60_000 },
    { content: { type: 'table', text: 'Port\tMetres\nBrest\t7.1' }, source, at },
    { content: { type: 'picture', picture: { mediaType: 'image/png', bytes: makePng(2) } }, source, at },
    { content: { type: 'files', paths }, source, at },
  ];
}

test('a reader page has its title, source, folder and time, all as text', async () => {
  const clip = clipOf(
    `<p>${'Wide'.repeat(60)}</p><pre>${'x = 1; '.repeat(40)}</pre><table><tr>${'<td>Harbour'.repeat(30)}</table>`,
    'https://example.org/a?b=1&c="',
  );
  const composed = await composePage({ ...orderOf([clip]), title: hostile }, never);
  const files = composed.files('SmrtSpace/<i>/Tides');
  assert.equal(
    files.map(({ name }) => name),
    ['Tides.html', 'Tides.txt'],
  );
  const page = await openOffline(browser, writeFolder(files));
  assert.is(await page.locator('h1').textContent(), hostile);
  assert.equal(await page.locator('footer dd').allTextContents(), [
    'https://example.org/a?b=1&c=%22',
    'SmrtSpace/<i>/Tides',
    '9 March 2026, 18:35 UTC+05:30',
  ]);
  await page.setViewportSize({ width: 320, height: 600 });
  assert.is(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  const ink = async (media) => {
    await page.emulateMedia(media);
    return page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).color)));
  };
  assert.ok((await ink({ colorScheme: 'dark' })) > 200);
  assert.is(await ink({ colorScheme: 'dark', media: 'print' }), 0);
});

test('the policy alone stops script and requests', async () => {
  const site = await serve({ '/a': makePng() });
  const [page] = (await composePage(orderOf([clipOf('<p>Here')]), never)).files('');
  const active = `<img src="${site.origin}/a"><link rel="stylesheet" href="${site.origin}/b"><script>document.title = 'ran'</script>`;
  const tab = await browser.newPage();
  await tab.goto(
    `file://${writeFolder([{ name: 'a.html', bytes: contentOf(page).replace('Here', active) }])}`,
  );
  assert.equal([await tab.title(), site.paths()], ['Tides', []]);
});

test('a collection is sections in order, with distinct names for its files', async () => {
  const { origin } = await serve({ '/a': makePng() });
  const composed = await composePage(orderOf(collection(origin), 'reader', { download: true }), never);
  const files = composed.files('Collections/Tides');
  assert.equal(
    files.map(({ name }) => name),
    [
      'Tides.html',
      'Tides.txt',
      'image-1 (2).png',
      'image-2.png',
      'tides (2).TXT',
      'image-1.png',
      'a #1 (50%).png',
    ],
  );
  assert.is(contentOf(files[1]), composed.text);
  assert.match(
    composed.text,
    /Before\[image 1 placeholder\]after.*<b>not bold<\/b>.*Brest\t7\.1.*\[image 2 placeholder\]/s,
  );
  const page = await openOffline(browser, writeFolder(files));
  assert.equal((await page.locator('section > header p').allTextContents()).slice(0, 2), [
    '127.0.0.1 · 9 March 2026, 18:35 UTC+05:30',
    'writer · 9 March 2026, 18:36 UTC+05:30',
  ]);
  assert.equal(
    await Promise.all(
      ['section', 'img', 'td', 'h3', 'main b'].map((selector) => page.locator(selector).count()),
    ),
    [5, 4, 4, 1, 0],
  );
});

test('a note has front matter, and links that lead to its files', async () => {
  const { origin } = await serve({ '/a': makePng() });
  const clips = collection(origin);
  const single = await composePage(
    { ...orderOf([clips[0]], 'markdown', { download: true }), title: hostile },
    never,
  );
  assert.equal(contentOf(single.files('')[0]).split('\n').slice(0, 5), [
    '---',
    'title: "</title><script>run()</script> \\"a\\": #b\\n$& \\u2028"',
    `source: "${origin}/tides"`,
    'saved: 2026-03-09T18:35:31+05:30',
    '---',
  ]);
  const [note, ...others] = (await composePage(orderOf(clips, 'markdown', { download: true }), never)).files(
    '',
  );
  assert.is(note.name, 'Tides.md');
  assert.match(contentOf(note), `sources:\n  - "${origin}/tides"\n  - "writer"\n`);
  assert.match(contentOf(note), '\\<b>not bold\\</b>\\\n\\*nor this\\*');
  const targets = [...contentOf(note).matchAll(/\]\((?!http)([^)]+)\)/g)].map(([, target]) =>
    decodeURIComponent(target),
  );
  assert.equal([...new Set(targets)].sort(), others.map(({ name }) => name).sort());
});

test.run();
