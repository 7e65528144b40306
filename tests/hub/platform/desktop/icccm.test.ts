import * as assert from 'uvu/assert';
import { decodeCompoundText } from '../../../../extensions/hub/platform/desktop/x11/compound-text.ts';
import { connect, wordsOf } from '../../../../extensions/hub/platform/desktop/x11/connection.ts';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { defer, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite("the ICCCM's rules");
const desktop = await startDesktop({ windowManager: false });
process.env.DISPLAY = desktop.env.DISPLAY;
const x = await connect(() => {});
defer(x.close);
const hub = await createInstance(desktop.env).serve();

test('compound text is read as Xlib writes it', async () => {
  const env = { ...desktop.fullEnv, LC_ALL: 'C.UTF-8' };
  for (const text of ['ｶﾀｶﾅ ab', '‾¥ ｱ~', 'Привет ґє', '日本語 한국 简体', '“q” — € 😀']) {
    await desktop.run('xprop', ['-root', '-f', 'SAMPLE', '8t', '-set', 'SAMPLE', text], { env });
    assert.is(decodeCompoundText((await x.property(x.root, 'SAMPLE')).data), text);
  }
});

test('named encodings and directions in compound text', () => {
  const decode = (text) => decodeCompoundText(Buffer.from(text, 'latin1'));
  assert.is(decode('a\x1b%/1\x80\x89koi8-r\x02\xc4\xc1 \x1b%/2\x80\x89BIG5-0\x02\xa4\x40\xe9'), 'aда 一é');
  assert.is(decode('\x9b2]\x1b-H\xe0\x9b]'), 'א');
});

test('a character cut in two does not garble the rest', async () => {
  await desktop.copy(Buffer.from('Привет, как дела').subarray(0, -1));
  assert.is((await hub.source()).fragments[0].content, 'Привет, как дел\ufffd');
});

test('as the owner, it serves MULTIPLE and refuses a request older than its claim', async () => {
  await hub.call('clipboard.add', { fragments: [{ type: 'text', content: 'ours' }] });
  const window = x.createHiddenWindow();
  const names = ['CLIPBOARD', 'SLOT', 'FIRST', 'SECOND', 'UTF8_STRING', 'image/png', 'ATOM_PAIR'];
  const [clipboard, slot, first, second, utf8, png, pairs] = await Promise.all(names.map(x.atom));
  async function convert(target, time = 0) {
    x.client.ConvertSelection(window, clipboard, await x.atom(target), slot, time);
    const { property } = await new Promise((resolve) => {
      const stop = x.onEvent((event) => event.name === 'SelectionNotify' && resolve(stop() && event));
    });
    return property ? (await x.property(window, 'SLOT')).data : undefined;
  }
  const [since] = wordsOf(await convert('TIMESTAMP'));
  assert.is(String(await convert('UTF8_STRING', since)), 'ours');
  assert.is(await convert('UTF8_STRING', since - 1), undefined);

  x.client.ChangeProperty(0, window, slot, pairs, 32, [utf8, first, png, second]);
  assert.equal(wordsOf(await convert('MULTIPLE')), [utf8, first, png, 0]);
  assert.is(String((await x.property(window, 'FIRST')).data), 'ours');
});

test.run();
