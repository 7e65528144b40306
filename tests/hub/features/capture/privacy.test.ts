import { writeFileSync } from 'node:fs';
import * as assert from 'uvu/assert';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { createOwner } from '../../../support/owner.ts';
import { eventually, failureOf, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('privacy');
const desktop = await startDesktop();
const secret = { UTF8_STRING: 'Qzxsecret' };

async function setUp(window) {
  const instance = createInstance({ ...desktop.env, SMRTHUB_LOG_LEVEL: 'debug' });
  const hub = await instance.serve();
  const owner = await createOwner(desktop, window);
  await desktop.focus(window?.title ?? 'A scripted window');
  await desktop.copy('an earlier, harmless copy');
  await hub.source();

  async function assertWithheld(reason, formats = secret) {
    await owner.offer(formats);
    assert.is((await hub.source()).withheld?.reason, reason);
    await eventually(() => hub.state().clip.withheld?.reason === reason);
    assert.is((await failureOf(hub.call('save.clipboard', {}))).code, 'clip_withheld');
    assert.equal([instance.traces('Qzxsecret'), instance.savedFiles()], [[], []]);
  }
  return {
    instance,
    hub,
    owner,
    assertWithheld,
    set: (key, value) => hub.call('config.set', { key, value }),
  };
}

test("a password manager's hint stops all reading, also after its owner exits", async () => {
  const { owner, assertWithheld, hub } = await setUp();
  await assertWithheld('concealed', { ...secret, 'x-kde-passwordManagerHint': 'secret' });
  assert.equal(owner.requested, ['TARGETS']);
  owner.exit();
  await hub.source();
  assert.is((await desktop.paste()).length, 0);
});

test('a browser extension is not read', async () => {
  const { owner, assertWithheld } = await setUp();
  await assertWithheld('extension', {
    ...secret,
    'chromium/x-source-url': 'chrome-extension://abc/popup.html',
  });
  assert.not.ok(owner.requested.includes('UTF8_STRING'));
});

test('an excluded app is not read', async () => {
  const { owner, assertWithheld, set } = await setUp({ app: 'org.example.Vault', title: 'Vault' });
  await set('privacy.excludedApps', 'vault');
  await assertWithheld('excluded-app');
  assert.equal(owner.requested, ['TARGETS']);
});

test('patterns apply to the title before reading, and to the text after', async () => {
  const { owner, assertWithheld, set } = await setUp({ title: 'Online Banking' });
  await set('privacy.excludedPatterns', ['banking$']);
  await assertWithheld('excluded-pattern');
  assert.equal(owner.requested, ['TARGETS']);
  await set('privacy.excludedPatterns', ['^q.xs']);
  await assertWithheld('excluded-pattern');
});

test('a pattern that never finishes withholds the copy', async () => {
  const { assertWithheld, set } = await setUp();
  await set('privacy.excludedPatterns', ['(a+)+b']);
  await assertWithheld('excluded-pattern', { UTF8_STRING: `Qzxsecret ${'a'.repeat(60)}` });
});

test('a pattern or file broken by hand lets nothing through until it is mended', async () => {
  const { instance, hub, owner, assertWithheld } = await setUp();
  const file = instance.paths.config('hub', 'hub-config.json');
  for (const [content, report] of [
    ['{"privacy": {"excludedPatterns": ["("]}}', 'regular expression'],
    ['{"privacy": ', 'not valid JSON'],
  ]) {
    writeFileSync(file, content);
    await eventually(() => hub.state().problems.join().includes(report));
    await assertWithheld('bad-settings');
  }
  writeFileSync(file, '{}');
  await eventually(() => hub.state().problems.length === 0);
  await owner.offer({ UTF8_STRING: 'welcome back' });
  assert.is((await hub.source()).fragments[0].content, 'welcome back');
});

test('a copy made while paused is never read, even after resuming and restarting', async () => {
  const { instance, hub, owner, assertWithheld } = await setUp();
  await instance.json(['--action', 'toggle-pause']);
  await assertWithheld('paused');
  await instance.json(['--action', 'toggle-pause', '--paused', 'false']);
  process.kill(hub.pid, 'SIGKILL');
  await eventually(async () => (await instance.json(['status']))[0].pid !== hub.pid);
  assert.is((await instance.json(['source']))[0].withheld.reason, 'inherited');
  assert.equal(owner.requested, []);
});

test("a secret that overtakes a harmless copy is not read in the harmless one's name", async () => {
  const { instance, hub, owner } = await setUp();
  const vault = await createOwner(desktop);
  const overtake = async () => {
    await vault.offer({ ...secret, 'x-kde-passwordManagerHint': 'secret' });
  };
  await owner.offer({ TARGETS: overtake, UTF8_STRING: 'harmless' });
  await eventually(async () => (await hub.source()).withheld?.reason === 'concealed');
  assert.equal([vault.requested, instance.traces('Qzxsecret')], [['TARGETS'], []]);
});

test('a forgotten clip does not come back from the clipboard', async () => {
  const { instance, hub, owner } = await setUp();
  await owner.offer(secret);
  await hub.source();
  await hub.call('entry.forget', { id: (await hub.search('qzx'))[0].id, confirm: true });
  await hub.call('hub.exit', {});
  await hub.supervisor.exited;
  await (await instance.serve()).source();
  assert.equal(instance.traces('Qzxsecret'), []);
});

test("a keeper's re-offer of a withheld, paused or forgotten copy is not read, also after a restart", async () => {
  const { instance, hub, set } = await setUp();
  const keeper = await createOwner(desktop, { isShown: false });
  await keeper.claim('CLIPBOARD_MANAGER');
  const ways = {
    concealed: (app) => app.offer({ ...secret, 'x-kde-passwordManagerHint': 'secret' }),
    async paused(app) {
      await set('privacy.paused', true);
      await app.offer(secret);
      await hub.source();
      await set('privacy.paused', false);
    },
    async forgotten(app) {
      await app.offer(secret);
      await hub.source();
      await hub.call('entry.forget', { id: (await hub.search('qzx'))[0].id, confirm: true });
    },
  };
  for (const [reason, copy] of Object.entries(ways)) {
    const app = await createOwner(desktop);
    await copy(app);
    await hub.source();
    await keeper.offer(secret);
    await hub.source();
    app.exit();
    await keeper.offer(secret);
    assert.is((await hub.source()).withheld.reason, reason);
  }
  process.kill(hub.pid, 'SIGKILL');
  await eventually(async () => (await instance.json(['status']))[0].pid !== hub.pid);
  await keeper.offer(secret);
  assert.ok((await instance.json(['source']))[0].withheld);
  assert.equal(
    [keeper.requested.filter((name) => name !== 'TARGETS'), instance.traces('Qzxsecret')],
    [[], []],
  );
  await desktop.copy('a new copy');
  assert.is((await instance.json(['source']))[0].fragments[0].content, 'a new copy');
});

test('a background program that takes over from an app that exited is a keeper, but a new one is not', async () => {
  const { instance, hub, owner, set } = await setUp();
  const keeper = await createOwner(desktop, { isShown: false });
  owner.exit();
  async function copyInPauseAndExit() {
    await set('privacy.paused', true);
    const app = await desktop.copy('Qzxsecret');
    await hub.source();
    await set('privacy.paused', false);
    app.kill();
    await app.exited;
    await eventually(async () => (await desktop.paste('TARGETS')).length === 0);
    await hub.source();
  }
  await copyInPauseAndExit();
  await keeper.offer(secret);
  assert.is((await hub.source()).withheld.reason, 'paused');
  await copyInPauseAndExit();
  await desktop.copy('a new copy');
  assert.is((await hub.source()).fragments[0].content, 'a new copy');
  assert.equal([keeper.requested, instance.traces('Qzxsecret')], [['TARGETS'], []]);
});

test("a keeper's re-offer of a kept copy changes nothing, and its older entries stay out of history", async () => {
  const { instance, hub, owner } = await setUp();
  const keeper = await createOwner(desktop, { app: 'Keeper', isShown: false });
  await keeper.claim('CLIPBOARD_MANAGER');
  await owner.offer({ UTF8_STRING: 'kept', 'text/html': '<b>kept</b>' });
  const [view, history] = [await hub.source(), await hub.search()];
  for (const formats of [{ UTF8_STRING: 'kept' }, { ...secret, 'application/x-kde-onlyReplaceEmpty': '1' }]) {
    await keeper.offer(formats);
    assert.equal(await hub.source(), view);
  }
  await keeper.offer(secret);
  assert.is((await hub.source()).withheld.reason, 'reoffered');
  assert.equal([await hub.search(), instance.traces('Qzxsecret')], [history, []]);
});

test('a clip that was forgotten with no hub running does not come back at the next start', async () => {
  const { instance, hub, owner } = await setUp();
  await owner.offer(secret);
  await hub.source();
  const [{ id }] = await hub.search('qzx');
  await hub.call('hub.exit', {});
  await hub.supervisor.exited;
  await instance.json(['forget', id, '--confirm']);
  await (await instance.serve()).source();
  assert.equal(instance.traces('Qzxsecret'), []);
});

test('with history off, a copy is stored only when saved', async () => {
  const { instance, hub, owner, set } = await setUp();
  await set('history.enabled', false);
  await owner.offer(secret);
  await hub.source();
  assert.equal(instance.traces('Qzxsecret'), []);
  await hub.call('save.clipboard', {});
  assert.is((await hub.search('qzx'))[0].kind, 'saved');
});

test.run();
