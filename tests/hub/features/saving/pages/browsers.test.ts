import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as assert from 'uvu/assert';
import { findProgram } from '../../../../../extensions/hub/base/process/programs.ts';
import { onlyCode } from '../../../../../extensions/hub/features/saving/pages/worker/markup.ts';
import { copyPage, startBrowser } from '../../../../support/browser.ts';
import { startDesktop } from '../../../../support/desktop.ts';
import { createInstance } from '../../../../support/instance.ts';
import { need } from '../../../../support/needs.ts';
import { makePng } from '../../../../support/pictures.ts';
import { eventually, scopedSuite } from '../../../../support/scope.ts';
import { offlineProfile } from './firefox.ts';
import { code, listingStyle, listings } from './listings.ts';
import { openOffline, serve, typed } from './support.ts';

const test = scopedSuite('real copies from browsers');
const desktop = await startDesktop();
const chromium = await startBrowser(desktop);
const firefox = findProgram('firefox-esr') ?? findProgram('firefox');
const html = (body) =>
  typed('text/html; charset=utf-8', `<!doctype html><style>${listingStyle}</style>${body}`);
const site = await serve({
  '/sea/tides': html(`<title>Tides: a primer</title><article><h1>Tides: a primer</h1>
    <p>The <b>Moon</b> pulls <span style="font-style: italic">hardest</span> on <a href="water">the café’s water</a>.</p>
    <p><img src="chart.png" width="200" alt="Chart"></p><p><img src="gone.png" width="200" alt="Lost"></p>
    <h2>Kinds</h2><ul><li>Spring<ol><li>New moon</li></ol></li><li>Neap</li></ul>
    <table><tr><th>Port</th><th>Metres</th></tr><tr><td>Brest</td><td>7.1</td></tr></table>
    ${listings['a row for each line']}<p>The end.</p></article>`),
  '/sea/chart.png': makePng(),
  ...Object.fromEntries(
    Object.values(listings).map((listing, index) => [
      `/${index}`,
      html(`<title>Listing ${index}.</title>${listing}`),
    ]),
  ),
});
const address = `${site.origin}/sea/tides`;

const note = `# Tides: a primer

The **Moon** pulls *hardest* on [the café’s water](${site.origin}/sea/water).

![Chart](image-1.png)

*(Image 2 was not saved: Lost)*

## Kinds

- Spring
  1. New moon
- Neap

| Port | Metres |
| - | -: |
| Brest | 7.1 |

\`\`\`
${code}
\`\`\`

The end.
`;

async function checkReaderPage({ files: [path] }, source = address) {
  assert.equal(readdirSync(dirname(path)).sort(), [
    'Tides - a primer.html',
    'Tides - a primer.txt',
    'image-1.png',
  ]);
  const page = await openOffline(chromium, path);
  assert.equal(await page.locator('h1, h2').allTextContents(), ['Tides: a primer', 'Kinds']);
  assert.is(await page.locator('pre').textContent(), code);
  assert.is(await page.locator('footer a').getAttribute('href'), source);
  await page.close();
}

async function checkBothFormats(hub, source) {
  const { files } = await hub.call('save.clipboard', { format: 'markdown' });
  const [, properties, body] = readFileSync(files[0], 'utf8').split(/^---\n+/m);
  assert.match(properties, `source: "${source}"`);
  assert.is(body, note);
  await checkReaderPage(await hub.call('save.clipboard', { format: 'reader' }), source);
}

test('Chromium', async () => {
  const hub = await createInstance(desktop.env).serve();
  const page = await chromium.newPage();
  await page.goto(address);
  await copyPage(desktop, page);
  await eventually(async () => (await hub.source()).sourcePath === address);
  await checkBothFormats(hub, address);
  await page.close();
});

test("Chromium's copy of each kind of listing", async () => {
  const page = await chromium.newPage();
  for (const [index, name] of Object.keys(listings).entries()) {
    await page.goto(`${site.origin}/${index}`);
    await copyPage(desktop, page);
    await eventually(async () => String(await desktop.paste('chromium/x-source-url')) === page.url());
    const copied = String(await desktop.paste('text/html'));
    assert.is(onlyCode(copied), code, name);
  }
  await page.close();
});

test('Firefox', async () => {
  need('firefox');
  const hub = await createInstance(desktop.env).serve();
  desktop.start(firefox, ['--no-remote', '--profile', await offlineProfile(), address]);
  await eventually(async () => {
    await desktop.focus('Tides: a primer — Mozilla Firefox');
    await desktop.press('ctrl+a', 'ctrl+c');
    return eventually(async () => {
      const { sourcePath, appIdentity } = await hub.source();
      return sourcePath.startsWith(site.origin) && /firefox/i.test(appIdentity);
    }, 2000);
  }, 60_000);
  // Firefox names only the site that a copy came from.
  await checkBothFormats(hub, (await hub.source()).sourcePath);
});

test('SmrtSearch saves the page whose address is on the clipboard', async () => {
  const instance = createInstance(desktop.env);
  await instance.serve();
  await desktop.copy(address);
  await instance.json(['--action', 'smrt-search']);
  await checkReaderPage({ files: instance.savedFiles().filter((path) => path.endsWith('.html')) });
});

test.run();
