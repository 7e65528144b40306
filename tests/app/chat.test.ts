import { readFileSync } from 'node:fs';
import * as assert from 'uvu/assert';
import { logFile } from '../../extensions/hub/base/logs/logger.ts';
import { lease, pdfOf } from '../hub/features/chat/support.ts';
import { startBrowser } from '../support/browser.ts';
import { startDesktop } from '../support/desktop.ts';
import { createInstance } from '../support/instance.ts';
import { eventually, scopedSuite } from '../support/scope.ts';
import { startVendor, testKey } from '../support/vendors.ts';
import { assertAccessible, openWindow } from '../support/window.ts';

const test = scopedSuite('chat in the window');
const desktop = await startDesktop();
const viewer = await startBrowser();

async function setUp() {
  const opened = await openWindow(desktop, viewer);
  const server = await startVendor('ollama');
  await opened.hub.call('provider.save', { vendor: 'ollama', baseUrl: server.baseUrl, model: 'small' });
  async function say(question) {
    await opened.window.locator('#question:focus').waitFor();
    await opened.window.getByRole('button', { name: 'To: Ollama' }).waitFor();
    await opened.window.keyboard.type(question);
    await opened.press('Enter');
  }
  return { ...opened, server, say, messages: opened.window.getByRole('region', { name: 'Messages' }) };
}

test('a document is shown before it is sent, its answer is inert Markdown, and a citation opens the page', async () => {
  const { instance, hub, window, server, say, press, messages, opened } = await setUp();
  const origin = new URL(server.baseUrl).origin;
  await hub.call('chat.sendDocument', { path: instance.file('lease.pdf', pdfOf(lease)) });
  await window.getByText("Sends your question and the document's whole text (3 pages).").waitFor();
  await window.getByRole('button', { name: 'Show it all' }).click();
  await window.getByRole('dialog').getByText(lease[1]).waitFor();
  await assertAccessible(window);
  await press('Escape', 'Shift+Tab', 'Shift+Tab');
  assert.equal(server.requests, []);

  server.replies.push(
    `## Deposit\n\nIt is **1,450 euros** [p. 2], not [p. 9].\n\n| Item | Euros |\n|---|--:|\n| Deposit | 1,450 |\n\n- one\n- \`two\`\n\n\`\`\`js\nconst due = 1450;\n\`\`\`\n\n![x](${origin}/a.png) <img src="${origin}/b.png"> [run](javascript:alert(1)) [terms](${origin}/terms)`,
  );
  await say('How much is the deposit?');
  await messages.getByRole('button', { name: 'Copy the answer' }).waitFor();
  await messages.getByRole('columnheader', { name: 'Euros' }).waitFor();
  assert.is(await messages.locator('strong').innerText(), '1,450 euros');
  assert.is(await messages.locator('img, a, [src], [href]').count(), 0);
  assert.equal(await messages.locator('.citation').allInnerTexts(), ['p. 2']);
  await messages.getByRole('button', { name: 'terms (127.0.0.1' }).click();
  await eventually(() => opened()[0] === `${origin}/terms`);
  assert.is(server.requests.length, 1);

  await messages.getByRole('button', { name: 'p. 2' }).press('Enter');
  await window.getByRole('img', { name: 'Page 2' }).waitFor();
  await window.getByRole('region', { name: 'Preview' }).getByText(lease[1]).waitFor();
  await assertAccessible(window);
  await window.emulateMedia({ colorScheme: 'dark' });
  await window.setViewportSize({ width: 520, height: 384 });
  await press('Escape');
  await window.locator('.citation:focus').waitFor();
  await assertAccessible(window);
});

test('both chats go on at once; an answer is stopped, and a failed one is tried again', async () => {
  const { hub, window, server, say, press, messages, importLines } = await setUp();
  await importLines([{ text: 'Kettle warranty: two years' }, { text: 'Bicycle lock code' }]);
  await press('Control+J', 'Control+J');
  await window.getByRole('button', { name: 'Choose a file…' }).waitFor();
  await window.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], 'lease.txt'));
    dispatchEvent(new DragEvent('drop', { dataTransfer }));
  }, lease.join('\n'));
  const rest = Promise.withResolvers();
  server.replies.push(
    { text: 'Pets need', after: rest.promise },
    { text: 'Once upon', after: 'stall' },
    { status: 401 },
    'Two years [result 1].',
  );
  await say('Pets?');
  await messages.getByText('Pets need').waitFor();
  await press('Control+J');
  await window.getByText('Messages stay in memory only').waitFor();
  await say('A story');
  await messages.getByText('Once upon').waitFor();
  await window.getByRole('button', { name: 'Stop' }).waitFor();
  await press('Escape');
  await messages.getByText('Stopped. Ollama').waitFor();
  rest.resolve(' consent.');

  await window.getByRole('button', { name: 'Add search results' }).click();
  await window.keyboard.type('kettle');
  await window.getByRole('dialog').getByText('Bicycle').first().waitFor({ state: 'detached' });
  await window.getByRole('checkbox', { name: 'Kettle' }).check();
  // An answer to the search that comes late leaves the focus where it is.
  await window.getByRole('searchbox').evaluate((box) => {
    box.value = 'warranty';
    box.dispatchEvent(new Event('input', { bubbles: true }));
  });
  await window.getByRole('dialog').locator('mark', { hasText: 'warranty' }).first().waitFor();
  await assertAccessible(window);
  await press('Enter');
  await window.getByText('and 1 search result.').waitFor();
  await say('Still covered?');
  await messages.getByRole('alert').getByText('Enter a valid key').waitFor();
  await assertAccessible(window);
  await window.getByRole('button', { name: 'Try again' }).click();
  await messages.getByRole('button', { name: 'result 1' }).click();
  await window.getByRole('region', { name: 'Preview' }).getByText('Kettle warranty').waitFor();
  assert.is(await messages.getByText('Still covered?').count(), 1);
  assert.not.match(server.requests.at(-1).text, /Bicycle|Pets/);

  await press('Control+J');
  await messages.getByText('Pets need consent.').waitFor();
  await window.getByRole('button', { name: 'More for this chat' }).click();
  await window.getByRole('menuitem', { name: 'Delete…' }).click();
  await window.getByRole('button', { name: 'Delete', exact: true }).click();
  await window.getByRole('button', { name: 'Choose a file…' }).waitFor();
  assert.equal(await hub.call('chat.list', { kind: 'document' }), []);

  await press('Control+J');
  await messages.getByText('Still covered?').waitFor();
  await hub.call('action.run', { verb: 'create-chat-session' });
  await window.getByText('Messages stay in memory only').waitFor();
  await window.getByRole('button', { name: 'Sessions' }).click();
  await window.getByRole('menuitemradio', { name: 'A story' }).click();
  await messages.getByText('Still covered?').waitFor();
});

test('a space is asked, and its answer names the save and opens the passage', async () => {
  const { instance, hub, window, server, say, press, messages } = await setUp();
  await hub.call('save.file', { path: instance.file('Lease.txt', lease.join('\n')) });
  await press('Control+j');
  await window.getByRole('button', { name: 'Ask your library' }).click();
  await window.getByRole('menuitemradio', { name: 'SmrtSpace' }).click();
  await window.getByPlaceholder('Ask about SmrtSpace').waitFor();
  server.replies.push('1,450 euros [result 1].');
  await say('How much is the deposit?');
  await messages.getByRole('list', { name: 'Sources' }).getByRole('button', { name: 'Lease.txt' }).click();
  await window.getByRole('region', { name: 'Preview' }).getByText(lease[1]).waitFor();
  await assertAccessible(window);
});

test('ticks last from one search to the next, a dropped file is attached, and removing the provider moves chat', async () => {
  const { hub, window, server, say, press, messages, importLines } = await setUp();
  await importLines([{ text: 'red otter' }, { text: 'green heron' }]);
  await press('Control+j');
  await window.getByRole('button', { name: 'Add search results' }).click();
  for (const word of ['otter', 'heron']) {
    await window.getByRole('searchbox').fill(word);
    await window.getByRole('dialog').locator('mark').getByText(word).first().waitFor();
    await window.getByRole('checkbox', { name: word }).check();
  }
  await window.getByRole('button', { name: 'Add 2 results' }).click();
  await window.getByRole('button', { name: '2. green heron' }).waitFor();
  const dataTransfer = await window.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['A grey seal.'], 'seal.txt'));
    return transfer;
  });
  await window.dispatchEvent('body', 'drop', { dataTransfer });
  await window.getByRole('button', { name: '3. seal.txt' }).waitFor();

  server.replies.push({ text: 'Half', after: 'stall' }, 'Whole.');
  await say('Which animals?');
  await messages.getByText('Half').waitFor();
  await press('Escape');
  await messages.getByRole('button', { name: 'Try again' }).click();
  await messages.getByText('Whole.').waitFor();
  assert.match(server.requests.at(-1).text, /otter.*heron.*seal/s);
  assert.not.match(server.requests.at(-1).text, 'Half');

  await hub.call('provider.save', { vendor: 'lm-studio', baseUrl: server.baseUrl, model: 'small' });
  await hub.call('config.set', { key: 'chat.profile', value: 'ollama/default' });
  await hub.call('provider.remove', { profile: 'ollama' });
  await window.getByText('Questions now go to LM Studio').waitFor();
  await window.getByRole('button', { name: 'To: LM Studio' }).waitFor();
});

test('a profile is set up on its page, which a link opens, and every page is in reach in the smallest window', async () => {
  const { instance, hub, window, press } = await openWindow(desktop, viewer);
  const server = await startVendor('lm-studio');
  await press('Control+J');
  await window.getByRole('button', { name: 'Set one up' }).click();
  await window.getByLabel('Vendor').selectOption('LM Studio');
  await window.getByLabel('Address').fill(server.baseUrl);
  await window.getByLabel('Key', { exact: true }).fill(testKey);
  await window.getByRole('button', { name: 'Save', exact: true }).last().click();
  await window.getByText('keyring is locked or missing').waitFor();
  await window.getByLabel('Key', { exact: true }).clear();
  await window.getByRole('button', { name: 'List models' }).click();
  await window.getByText('2 models found').waitFor();
  await window.getByLabel('Model', { exact: true }).selectOption('large');
  await window.getByRole('button', { name: 'Save and test' }).click();
  await window.getByText('It works.').waitFor();
  assert.is(server.requests.at(-1).body.model, 'large');
  await assertAccessible(window);
  assert.not.match(JSON.stringify(await window.context().storageState({ indexedDB: true })), testKey);

  await hub.call('provider.save', { vendor: 'openai', name: 'home', baseUrl: server.baseUrl });
  await hub.call('provider.save', {
    vendor: 'openai',
    name: 'work',
    baseUrl: server.baseUrl,
    model: 'for-work',
  });
  await instance.json(['smrthub://settings?page=providers&vendor=OpenAI&profile=Work']);
  await eventually(
    async () => (await window.getByLabel('Model', { exact: true }).inputValue()) === 'for-work',
  );
  assert.match(
    readFileSync(logFile(instance.paths, 'cloud-providers'), 'utf8'),
    /deeplink.requested.*\n.*deeplink.applied vendor=openai/,
  );

  await instance.json(['--action', 'open-quick-settings', '--feature', 'chat']);
  await window.getByLabel('Provider', { exact: true }).selectOption('OpenAI (work)');
  await eventually(
    async () => (await hub.call('config.get', { key: 'chat.profile' })).value === 'openai/work',
  );
  assert.ok(await window.getByRole('navigation').evaluate((nav) => nav.scrollHeight <= nav.clientHeight));
  await window.setViewportSize({ width: 520, height: 384 });
  await window.getByRole('button', { name: 'Page:' }).press('Enter');
  await press('End');
  const { y, height } = await window.getByRole('menuitemradio', { name: 'Status' }).boundingBox();
  assert.ok(y + height <= 384);
  await press('Enter');
  await window.getByRole('button', { name: 'Page: Status' }).waitFor();
  await assertAccessible(window);
});

test('a link that chooses no profile is logged by its outcome alone, and one waits for its window', async () => {
  const instance = createInstance({ SMRTHUB_WINDOW_MODE: 'address' });
  const hub = await instance.serve();
  const logged = () => readFileSync(logFile(instance.paths, 'cloud-providers'), 'utf8');
  const outcomes = {
    invalid_vendor: { vendor: '../private' },
    vendor_not_found: { vendor: 'private' },
    profile_not_found: { vendor: 'openai', profile: 'private' },
  };
  for (const [outcome, args] of Object.entries(outcomes)) {
    await hub.call('action.run', { verb: 'open-settings', args: { page: 'providers', ...args } });
    assert.match(logged(), new RegExp(`deeplink.failed outcome=${outcome}\n$`));
  }
  await hub.call('window.settings', { vendor: 'anthropic' });
  assert.match(logged(), /deeplink.deferred.*\n$/);
  const window = await viewer.newPage();
  await window.goto((await hub.call('window.show', {})).address);
  await eventually(async () => (await window.getByLabel('Vendor').inputValue()) === 'anthropic');
  await window.close();
  assert.match(logged(), /deeplink.applied.*\n$/);
  assert.equal(instance.traces('private'), []);
});

test.run();
