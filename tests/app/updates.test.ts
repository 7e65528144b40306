import * as assert from 'uvu/assert';
import { startBrowser } from '../support/browser.ts';
import { defer, eventually, scopedSuite } from '../support/scope.ts';
import { installBuild, startUpdateServer } from '../support/updates.ts';
import { assertAccessible } from '../support/window.ts';

const test = scopedSuite('updates in the window');
const browser = await startBrowser();

test('the window asks first, then checks, downloads, restarts and says what changed', async () => {
  const server = await startUpdateServer();
  server.publish('1.1.0');
  server.sign({ notes: 'Shows <b>tags</b> as text.' });
  const build = installBuild(server.updates);
  const { supervisor } = await build.serve([]);
  defer(() => build.cli(['--action', 'exit-smrthub']));
  const context = await browser.newContext({ viewport: { width: 700, height: 640 } });
  defer(() => context.close());
  const window = await context.newPage();
  const click = (name) => window.getByRole('button', { name }).click();
  await window.goto(await eventually(() => /http:\S+/.exec(supervisor.output)?.[0]));

  await click('Choose…');
  await window.getByText(/will ask 127\.0\.0\.1:\d+ for a newer version/).waitFor();
  await window.getByLabel('Look for updates').selectOption('manual');
  await window.getByText('Not checked yet.').waitFor();
  assert.equal(server.requests, []);
  await click('Check now');
  await click('Download');
  await window.getByText('SmrtHub 1.1.0 is ready').waitFor();
  await assertAccessible(window);
  await click('Restart now');
  await supervisor.exited;

  await eventually(async () => (await build.json(['status']))[0].version === '1.1.0', 60_000);
  await window.goto('about:blank');
  await window.goto((await build.json([]))[0].address);
  const panel = window.getByRole('region', { name: 'Update' });
  await panel.getByText('Shows <b>tags</b> as text.').waitFor();
  await assertAccessible(window);
  await click('Dismiss the news');
  await panel.waitFor({ state: 'detached' });
});

test.run();
