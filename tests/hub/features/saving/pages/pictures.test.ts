import dns from 'node:dns';
import { writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import sharp from 'sharp';
import * as assert from 'uvu/assert';
import { isPublicAddress, mayConnect } from '#core/pages/addresses.ts';
import { composeContent } from '../../../../../extensions/hub/features/saving/pages/worker/page.ts';
import { makePng } from '../../../../support/pictures.ts';
import { defer, scopedSuite, temporaryFolder } from '../../../../support/scope.ts';
import { clipOf, orderOf, redirect, serve, typed } from './support.ts';

const test = scopedSuite('the pictures of a page');
const save = (html, url, limits = {}) =>
  composeContent(orderOf([clipOf(html, url)], 'reader', { download: true, ...limits }));
const images = (...sources) => sources.map((source) => `<img src="${source}">`).join('');
const names = ({ attachments }) => attachments.map(({ name }) => name);
const inline = (bytes) => `data:image/png;base64,${bytes.toString('base64')}`;

test('the address rule, as a function', () => {
  const closed = `0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.2 169.254.1.1 172.16.0.1 172.31.255.255 192.168.1.1 198.18.0.1 224.0.0.1
    255.255.255.255 2130706433 0x7f.1 0177.0.0.1 127.1 :: ::1 [::1] fe80::1 fe80::1%eth0 fd00::1 fec0::1 ff02::1 ::ffff:127.0.0.1
    ::ffff:a00:1 ::127.0.0.1 64:ff9b::10.0.0.1 64:ff9b:1::1 2002:c0a8:101:: 2001::1 2001:db8::1 localhost [nonsense`;
  for (const address of closed.split(/\s+/)) assert.not.ok(isPublicAddress(address), address);
  for (const address of '1.2.3.4 172.32.0.1 100.128.0.1 223.255.255.255 2606:4700::1 ::ffff:1.2.3.4 64:ff9b::102:304'.split(
    ' ',
  ))
    assert.ok(isPublicAddress(address), address);
  assert.ok(mayConnect('wiki.lan', '10.0.0.5', 'wiki.lan'));
  assert.ok(mayConnect('[::1]', '::1', '[0:0:0:0:0:0:0:1]'));
  assert.not.ok(mayConnect('printer.lan', '10.0.0.5', 'wiki.lan'));
  assert.not.ok(mayConnect('', '10.0.0.5', ''));
});

test('pictures are found however they are named, known by content and kept once', async () => {
  const site = await serve({
    '/a.jpg': typed('text/plain', makePng(1), { 'set-cookie': 'seen=1' }),
    '/w,1600.png': makePng(2),
    '/lazy': redirect('/moved'),
    '/moved': typed('image/png', gzipSync(makePng(3)), { 'content-encoding': 'gzip' }),
    '/source': makePng(4),
    '/fake.png': typed('image/png', '<html><svg></svg>'),
    '/pixel': makePng(6, 1),
  });
  const page = await save(
    `${images('a.jpg')}<img src="small" srcset="small 400w, /w,1600.png 1600w,medium 1400w"><img src="blur" data-src="lazy">
    <picture><source srcset="source 2x"><img src="gone"></picture>${images(inline(makePng(5)), 'pixel', 'a.jpg')}<img src="fake.png" alt="A <chart>">`,
    `${site.origin}/page`,
  );
  assert.equal(
    page.attachments.map(({ name, bytes }) => [name, Buffer.from(bytes)]),
    [1, 2, 3, 4, 5].map((seed) => [`image-${seed}.png`, makePng(seed)]),
  );
  assert.equal([page.pictureCount, page.missingPictures], [7, 1]);
  assert.match(page.body, '<span class="gap">Image 7 was not saved: A &#x3C;chart></span>');
  assert.is(page.text.match(/\[image \d placeholder\]/g).length, 7);
  assert.is(site.paths().filter((path) => path === '/a.jpg').length, 1);
  assert.ok(site.requests.every(({ headers }) => !headers.cookie && !headers.referer));
});

test('limits of size, count and time leave gaps', async () => {
  const swollen = Buffer.concat([makePng(), Buffer.alloc(200_000)]);
  const site = await serve({
    '/1': makePng(1),
    '/2': makePng(2),
    '/large': swollen,
    '/bomb': typed('image/png', gzipSync(swollen), { 'content-encoding': 'gzip' }),
    '/stall': (response) => response.write(makePng()),
    '/loop': redirect('/loop'),
  });
  assert.equal(names(await save(images('large', 'bomb', inline(swollen), 'loop', '1'), site.origin)), [
    'image-5.png',
  ]);
  assert.equal(names(await save(images('stall'), site.origin, { timeoutSeconds: 0.2 })), []);
  site.requests.length = 0;
  assert.is((await save(images('1', '2'), site.origin, { maxCount: 1 })).missingPictures, 1);
  assert.equal(names(await save(images('2', inline(makePng())), site.origin, { download: false })), [
    'image-2.png',
  ]);
  assert.equal(site.paths(), ['/1']);
});

test('a page reaches no private host but its own, and no file', async () => {
  const other = await serve({ '/a': makePng() }, '127.0.0.2');
  const file = join(temporaryFolder(), 'private.png');
  writeFileSync(file, makePng());
  const site = await serve({
    '/away': redirect(`${other.origin}/a`),
    '/file': redirect(pathToFileURL(file).href),
  });
  const spellings = [
    '127.0.0.2',
    '2130706434',
    '0x7f.2',
    '0177.0.0.2',
    '[::ffff:127.0.0.2]',
    '127.0.0.1@127.0.0.2',
  ];
  const sources = [
    ...spellings.map((host) => `http://${host}:${other.port}/a`),
    'away',
    'file',
    pathToFileURL(file).href,
  ];
  const page = await save(images(...sources), site.origin);
  assert.equal([page.missingPictures, names(page), other.paths()], [sources.length, [], []]);
  assert.equal(site.paths().sort(), ['/away', '/file']);
});

test('a name is judged by its answer', async () => {
  const answers = {
    'wiki.test': '127.0.0.1',
    'printer.test': '127.0.0.2',
    'mapped.test': '::ffff:127.0.0.2',
  };
  const { lookup } = dns;
  defer(() => {
    dns.lookup = lookup;
    syncBuiltinESMExports();
  });
  const other = await serve({ '/a': makePng() }, '127.0.0.2');
  const site = await serve({ '/a': makePng(), '/away': redirect(`http://printer.test:${other.port}/a`) });
  dns.lookup = (host, _, done) =>
    setImmediate(done, null, [{ address: answers[host], family: isIP(answers[host]) }]);
  syncBuiltinESMExports();
  const elsewhere = ['printer', 'mapped'].map((name) => `http://${name}.test:${other.port}/a`);
  const page = await save(images('a', 'away', ...elsewhere), `http://wiki.test:${site.port}`);
  assert.equal([names(page), page.missingPictures, other.paths()], [['image-1.png'], 3, []]);
});

test('a copy with no web source has no host of its own', async () => {
  const site = await serve({ '/a': makePng() });
  const file = join(temporaryFolder(), 'private.png');
  writeFileSync(file, makePng());
  assert.equal(names(await save(`<base href="${site.origin}">${images(`${site.origin}/a`, 'a')}`, '')), []);
  assert.equal(names(await save(images('private.png', file), pathToFileURL(file).href)), []);
  assert.equal(site.paths(), []);
});

test('a lazy picture that has loaded is found when only its site is known', async () => {
  const site = await serve({ '/sea/a.png': makePng() });
  assert.equal(names(await save(`<img src="${site.origin}/sea/a.png" data-src="a.png">`, site.origin)), [
    'image-1.png',
  ]);
});

test('the largest picture is taken, or the next if that is too large', async () => {
  const site = await serve({
    '/full.png': makePng(1),
    '/4000': makePng(2),
    '/1600': makePng(3),
    '/swollen': Buffer.concat([makePng(), Buffer.alloc(200_000)]),
    '/small': makePng(4),
  });
  const page = await save(
    `<a href="full.png"><img src="small"></a><picture><source srcset="4000 4000w"><img src="small" srcset="1600 1600w"></picture>
    <img src="small" srcset="1600 1600w, swollen 4000w">`,
    `${site.origin}/page`,
  );
  assert.equal(
    page.attachments.map(({ bytes }) => Buffer.from(bytes)),
    [1, 2, 3].map((seed) => makePng(seed)),
  );
});

test('a drawing becomes pixels, with nothing loaded', async () => {
  const file = join(temporaryFolder(), 'private.png');
  writeFileSync(file, makePng());
  const routes = { '/inner': makePng() };
  const site = await serve(routes);
  const references = [`${site.origin}/inner`, pathToFileURL(file).href, file].map(
    (href) => `<image href="${href}" width="200" height="100"/>`,
  );
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100"><script>run()</script><rect width="200" height="100" fill="#f00"/>${references.join('')}</svg>`;
  routes['/drawing'] = `<?xml version="1.0"?>${svg}`;
  for (const html of [images('drawing'), svg, images(`data:image/svg+xml,${encodeURIComponent(svg)}`)]) {
    const page = await save(html, site.origin);
    assert.match(page.body, /<img [^>]*src="image-1.png"/);
    const { channels } = await sharp(page.attachments[0].bytes).stats();
    assert.equal(
      channels.slice(0, 3).map(({ mean }) => mean),
      [255, 0, 0],
    );
  }
  assert.equal(site.paths(), ['/drawing']);
});

test.run();
