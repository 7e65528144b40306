import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import * as assert from 'uvu/assert';
import { fetchClip } from '../../../../extensions/hub/features/web/fetch-clip.ts';
import { fetchArticle } from '../../../../extensions/hub/features/web/worker-client.ts';
import { createInstance } from '../../../support/instance.ts';
import { makePng } from '../../../support/pictures.ts';
import { eventually, failureOf, scopedSuite } from '../../../support/scope.ts';
import { code, listings } from '../saving/pages/listings.ts';
import { markdownOf, never, redirect, serve, typed } from '../saving/pages/support.ts';

const test = scopedSuite('fetching an article');
const prose =
  '<p>The Moon pulls hardest on the water nearest to it, and least on the water farthest away, so the sea bulges twice.'.repeat(
    6,
  );

test('the article is kept, with its title and its final address', async () => {
  const html = `<title>Why the sea rises twice a day</title><nav><a href="/">Home</a></nav><!-- note --><article>${prose}<p><a href="moon">More</a></p>${listings['a row for each line']}</article><div class="sidebar">Subscribe now</div>`;
  const site = await serve({
    '/short': redirect('/sea/tides'),
    '/sea/tides': typed('text/html', brotliCompressSync(html), { 'content-encoding': 'br' }),
  });
  const { content, source } = await fetchArticle(`${site.origin}/short`, never, 20);
  assert.equal(
    [source.type, source.name, source.path],
    ['web', 'Why the sea rises twice a day', `${site.origin}/sea/tides`],
  );
  assert.match(content.text, /^The Moon pulls/);
  assert.not.match(content.text, /Home|Subscribe/);
  assert.match(content.text, code);
  assert.match(await markdownOf(content.html), `[More](${site.origin}/sea/moon)`);
});

test('a page is read in its declared encoding', async () => {
  const russian = Buffer.from('3c703eccee f0e5'.replace(' ', ''), 'hex');
  const pages = {
    '/header': [
      typed(
        'text/html; charset=windows-1251',
        Buffer.concat([Buffer.from('<meta charset="utf-8">'), russian]),
      ),
      'Море',
    ],
    '/meta': [
      typed(
        'text/html',
        Buffer.concat([
          Buffer.from(
            '<!-- <meta charset="utf-8"> --><meta http-equiv="Content-Type" content="text/html; charset=Shift_JIS"><p>',
          ),
          Buffer.from('8a43', 'hex'),
        ]),
      ),
      '海',
    ],
    '/mark': [typed('text/html; charset=iso-8859-1', Buffer.from('\ufeff<p>Marée', 'utf16le')), 'Marée'],
    '/western': [
      typed('text/html; charset=iso-8859-1', Buffer.from('<p>\x93Mar\xe9e\x94 \x805', 'latin1')),
      '“Marée” €5',
    ],
    '/undeclared': [typed('text/html', '<p>Marée'), 'Marée'],
  };
  const site = await serve(Object.fromEntries(Object.entries(pages).map(([path, [route]]) => [path, route])));
  for (const [path, [, text]] of Object.entries(pages))
    assert.is((await fetchClip(site.origin + path, 20)).content.text, text, path);
});

test('a picture or plain text is a clip of its own kind', async () => {
  const site = await serve({ '/high%20tide.png': makePng(), '/notes': typed('text/plain', '<b> stays\n') });
  const picture = await fetchClip(`${site.origin}/high%20tide.png`, 20);
  assert.equal(
    [picture.source.name, picture.content.picture],
    ['high tide.png', { mediaType: 'image/png', bytes: makePng() }],
  );
  assert.equal((await fetchClip(`${site.origin}/notes`, 20)).content, { type: 'text', text: '<b> stays\n' });
});

test('each failure names its cause, and not the address', async () => {
  const other = await serve({ '/': 'inside' }, '127.0.0.2');
  const site = await serve({
    '/pdf': typed('application/pdf', '%PDF-1.7'),
    '/app': typed('text/html', '<div id="root"></div><script>start()</script>'),
    '/members': (response) => response.writeHead(403).end(),
    '/loop': redirect('/loop'),
    '/inward': redirect(other.origin),
    '/bomb': typed('text/html', gzipSync(Buffer.alloc(17 * 2 ** 20)), { 'content-encoding': 'gzip' }),
    '/garbled': typed('text/html', 'not compressed', { 'content-encoding': 'gzip' }),
    '/cut': (response) =>
      response.writeHead(200, { 'content-length': 99 }).write('<p>', () => response.destroy()),
    '/stall': () => {},
  });
  const closed = createServer().listen(0, '127.0.0.1');
  await once(closed, 'listening');
  const refusing = `http://127.0.0.1:${closed.address().port}`;
  await once(closed.close(), 'close');
  for (const [address, errorCode, cause, seconds = 20] of [
    ['/missing', 'not_found', /404/],
    ['/pdf', 'unsupported', /not a page/],
    ['/app', 'unsupported', /script/],
    ['/members', 'permission_denied', /sign-in/],
    ['/loop', 'io_failed', /redirects/],
    ['/inward', 'permission_denied', /private/],
    ['/bomb', 'too_large', /16 MiB/],
    ['/garbled', 'damaged', /damaged/],
    ['/cut', 'io_failed', /broke off/],
    ['/stall', 'timed_out', /in time/, 0.2],
    [refusing, 'io_failed', /refused/],
    ['file:///nonexistent', 'invalid_input', /http/],
  ]) {
    const error = await failureOf(fetchClip(new URL(address, site.origin).href, seconds));
    assert.is(error.code, errorCode, address);
    assert.match(error.message, cause);
    assert.not.match(error.message, '127.0.0');
  }
  assert.equal(other.paths(), []);
  assert.is((await failureOf(fetchArticle(`${site.origin}/missing`, never, 20))).code, 'not_found');
});

test('a cancel ends the process and its connection', async () => {
  const site = await serve({ '/stall': () => {} });
  const controller = new AbortController();
  const failure = failureOf(fetchArticle(`${site.origin}/stall`, controller.signal, 20));
  const { socket } = await eventually(() => site.requests[0]);
  controller.abort();
  assert.is((await failure).code, 'cancelled');
  await eventually(() => socket.destroyed);
});

test('web.timeoutSeconds bounds the wait for an article', async () => {
  const site = await serve({ '/stall': () => {} });
  const hub = await createInstance({ SMRTHUB_WEB_TIMEOUT_SECONDS: '1' }).serve();
  const saving = failureOf(hub.call('web.saveArticle', { url: `${site.origin}/stall` }));
  // Short of the default, with room for a slow machine.
  const late = sleep(15_000, { code: 'still waiting' }, { ref: false });
  assert.is((await Promise.race([saving, late])).code, 'timed_out');
});

test.run();
