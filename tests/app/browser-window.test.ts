import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { relative } from 'node:path';
import * as assert from 'uvu/assert';
import { WebSocket } from 'ws';
import { copyPage, serveFiles, startBrowser } from '../support/browser.ts';
import { startDesktop } from '../support/desktop.ts';
import { createInstance } from '../support/instance.ts';
import { createOwner } from '../support/owner.ts';
import { defer, eventually, scopedSuite } from '../support/scope.ts';

const test = scopedSuite('the window without the runtime');
const desktop = await startDesktop();
const viewer = await startBrowser();

async function setUp() {
  const instance = createInstance({ ...desktop.env, SMRTHUB_WINDOW_MODE: 'address' });
  const hub = await instance.serve([]);
  const address = await eventually(() => /http:\S+/.exec(hub.supervisor.output)?.[0]);
  const window = await viewer.newPage();
  // Left open, it would try to reconnect for the rest of the file.
  defer(() => window.close());
  await window.goto(address);
  const shows = (label, text) =>
    eventually(async () => (await window.getByLabel(label, { exact: true }).textContent()).includes(text));
  return { instance, hub, address, window, shows };
}

test('the main job: copy in Chromium, see it, press one key, find it', async () => {
  const { instance, shows } = await setUp();
  const paragraph = 'The Moon pulls hardest on the water nearest to it, say the café owners.';
  const origin = await serveFiles({
    '/tides': `<title>Tides: a primer</title><p>${paragraph}</p>`,
    '/next': '<title>Next page</title><p>Saved at once.</p>',
  });
  const page = await (await startBrowser(desktop)).newPage();
  await page.goto(`${origin}/tides`);
  await copyPage(desktop, page);
  await shows('Source name', 'Tides: a primer');
  await shows('Source path', `${origin}/tides`);
  await shows('Preview', paragraph);

  await desktop.press('ctrl+shift+s');
  await shows('Notice', 'Saved to SmrtSpace');
  const [file] = instance.savedFiles();
  assert.is(relative(instance.space, file), '127.0.0.1/Tides - a primer.txt');
  assert.is(readFileSync(file, 'utf8').trim(), paragraph);
  assert.equal(
    (await instance.json(['search', 'CAFE own', 'app:chromium'])).map((hit) => [
      hit.kind,
      hit.files,
      hit.source.path,
    ]),
    [['saved', [file], `${origin}/tides`]],
  );

  await page.goto(`${origin}/next`);
  await copyPage(desktop, page, 'ctrl+shift+s');
  await shows('Notice', 'Next page.txt');
});

test('buttons save and pause, and the keyboard searches and copies', async () => {
  const { instance, window, shows } = await setUp();
  for (const text of ['red otter', 'blue otter', 'green heron']) {
    await desktop.copy(text);
    await shows('Preview', text);
  }
  await window.keyboard.type('OTT');
  await eventually(
    async () => (await window.locator('[role=option] mark').allTextContents()).join() === 'ott,ott',
  );
  await window.keyboard.press('ArrowDown');
  await window.keyboard.press('Enter');
  await shows('Notice', 'Copied');
  assert.is(String(await desktop.paste()), 'red otter');

  await window.getByRole('button', { name: 'Save', exact: true }).click();
  await shows('Notice', 'red otter.txt');
  assert.is(instance.savedFiles().length, 1);
  await window.getByRole('button', { name: 'Pause' }).click();
  await window.getByRole('button', { name: 'Resume' }).waitFor();
  await desktop.copy('unseen');
  await shows('Preview', 'SmrtHub is paused');
});

test('markup in a clip or a title stays text', async () => {
  const { window, shows } = await setUp();
  const markup = '<img src=x onerror="document.title=1"><b>bold</b>';
  const owner = await createOwner(desktop, { title: markup });
  await desktop.focus('bold');
  await owner.offer({ UTF8_STRING: markup, 'text/html': markup });
  for (const label of ['Source name', 'Preview', 'Results', 'Selected entry']) await shows(label, markup);
  assert.is(await window.locator('main img, main b').count(), 0);
});

test('the window reconnects after a crash, and keeps its port on the next start', async () => {
  const { instance, hub, address, window, shows } = await setUp();
  await shows('Preview', 'Copy something');
  // Held back, so that the message cannot come and go between two looks.
  hub.supervisor.kill('SIGSTOP');
  process.kill(hub.pid, 'SIGKILL');
  await window
    .getByText('The hub is restarting')
    .waitFor()
    .finally(() => hub.supervisor.kill('SIGCONT'));
  await desktop.copy('after the crash');
  await shows('Preview', 'after the crash');
  await window.getByRole('button', { name: 'Account' }).click();
  await window.getByRole('menuitem', { name: 'Exit SmrtHub' }).click();
  await hub.supervisor.exited;
  await instance.serve([]);
  const [{ address: next }] = await instance.json([]);
  assert.is(new URL(next).port, new URL(address).port);
  assert.is.not(next, address);
});

test('without the token, or from another origin, nothing answers', async () => {
  const { address } = await setUp();
  const { host, hash, port } = new URL(address);
  const opens = (token, headers) =>
    new Promise((resolve) => {
      const socket = new WebSocket(`ws://${host}/hub?token=${token}`, { headers });
      socket.on('open', () => resolve(true) ?? socket.close()).on('error', () => resolve(false));
    });
  const token = hash.replace('#token=', '');
  const attempts = [
    opens(token),
    opens('wrong'),
    opens(''),
    opens(token, { Origin: 'http://example.org' }),
    opens(token, { Host: `example.org:${port}` }),
  ];
  assert.equal(await Promise.all(attempts), [true, false, false, false, false]);
  const status = (path) =>
    new Promise((resolve) =>
      request({ host: '127.0.0.1', port, path, agent: false }, (response) =>
        resolve(response.resume().statusCode),
      ).end(),
    );
  assert.equal(
    await Promise.all(['/', '/../icons/app.png', '/assets/../../icons/app.png'].map(status)),
    [200, 404, 404],
  );
});

test('with no runtime it says so, opens an app window, and a second launch brings that forward', async () => {
  const instance = createInstance(desktop.env);
  const hub = await instance.serve([]);
  assert.match(hub.supervisor.output, 'SmrtHub works without it');
  await desktop.focus('SmrtHub');
  await createOwner(desktop);
  await desktop.focus('A scripted window');
  await eventually(async () => (await instance.json([])) && (await desktop.focusedTitle()) === 'SmrtHub');
  await instance.json(['--action', 'exit-smrthub']);
  await eventually(async () => !(await desktop.windowTitles()).includes('SmrtHub'));
});

test.run();
