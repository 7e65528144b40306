import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { mayLeaveToProxy } from '#core/pages/addresses.ts';
import { proxyFor } from '#core/pages/proxies.ts';
import { kdeProxy, macosProxy, windowsProxy } from '../../../../extensions/hub/platform/system-proxy.ts';
import { createInstance } from '../../../support/instance.ts';
import { need } from '../../../support/needs.ts';
import { makePng } from '../../../support/pictures.ts';
import { defer, run, scopedSuite, temporaryFolder } from '../../../support/scope.ts';
import { redirect, serve, typed } from '../saving/pages/support.ts';

const test = scopedSuite("the system's proxy");
const unset = Object.fromEntries(
  ['http_proxy', 'https_proxy', 'all_proxy', 'no_proxy'].flatMap((name) => [
    [name, ''],
    [name.toUpperCase(), ''],
  ]),
);

/** An HTTP proxy that reaches only the given site. It refuses tunnels, or with `stalls` never answers them. */
async function startProxy(site, stalls = false) {
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    if (!request.url.startsWith(site.origin)) return response.writeHead(502).end();
    const upstream = connect(site.port, '127.0.0.1');
    upstream.write(`GET ${new URL(request.url).pathname} HTTP/1.0\r\n\r\n`);
    upstream.pipe(response.socket);
  }).on('connect', (request, socket) => {
    asked.push(`${request.url} ${request.headers['proxy-authorization']}`);
    defer(() => socket.destroy());
    if (!stalls) socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => server.close().closeAllConnections());
  return { asked, port: server.address().port, address: `127.0.0.1:${server.address().port}` };
}

test('a page and its pictures go through the proxy, under the address rule', async () => {
  const other = await serve({ '/a': makePng() }, '127.0.0.2');
  const named = await serve({ '/a': makePng() });
  const site = await serve({
    '/': typed(
      'text/html',
      `<p>Tides</p>${['own', `${other.origin}/a`, `http://localhost:${named.port}/a`, 'away'].map((src) => `<p><img src="${src}"></p>`).join('')}`,
    ),
    '/own': makePng(),
    '/away': redirect(`${other.origin}/a`),
  });
  const proxy = await startProxy(site);
  const instance = createInstance({ ...unset, HTTP_PROXY: proxy.address });
  const [{ files }] = await instance.json(['article', site.origin, '--format', 'markdown']);
  assert.is(readFileSync(files[0], 'utf8').match(/was not saved/g).length, 3);
  assert.equal(
    proxy.asked.splice(0).sort(),
    ['/', '/away', '/own'].map((path) => site.origin + path),
  );
  assert.equal([other.paths(), named.paths()], [[], []]);

  await instance.json(['article', site.origin], { env: { NO_PROXY: 'example.org, 127.0.0.0/8' } });
  assert.equal(proxy.asked, []);
});

test('a proxy that refuses, stalls or is set wrongly is named, and never bypassed', async () => {
  const site = await serve({ '/': typed('text/html', '<p>Tides') });
  const [proxy, stalling] = [await startProxy(site), await startProxy(site, true)];
  const instance = createInstance(unset);
  const failure = async (https_proxy, env = {}) =>
    (await instance.cli(['article', `https://127.0.0.1:${site.port}`], { env: { https_proxy, ...env } }))
      .stderr;
  assert.match(await failure(`http://ann:secret@${proxy.address}`), 'proxy wants a sign-in');
  assert.equal(proxy.asked, [`127.0.0.1:${site.port} Basic ${btoa('ann:secret')}`]);
  assert.match(await failure(`socks5://${proxy.address}`), 'proxy cannot be reached, or refused');
  assert.match(await failure(`ftp://${proxy.address}`), 'not an HTTP or SOCKS address');
  assert.match(await failure(stalling.address, { SMRTHUB_WEB_TIMEOUT_SECONDS: '1' }), 'in time');
  assert.equal(site.paths(), []);
});

test("GNOME's setting is followed", async () => {
  need('gnome');
  const site = await serve({ '/': typed('text/html', '<p>Tides') });
  const proxy = await startProxy(site);
  const instance = createInstance({
    ...unset,
    GSETTINGS_BACKEND: 'keyfile',
    XDG_CONFIG_HOME: join(temporaryFolder(), 'config'),
  });
  const settings = [
    ['', 'mode', 'manual'],
    ['', 'ignore-hosts', "['*.example.org']"],
    ['.http', 'host', '127.0.0.1'],
    ['.http', 'port', String(proxy.port)],
  ];
  for (const [group, ...setting] of settings)
    await run('gsettings', ['set', `org.gnome.system.proxy${group}`, ...setting], { env: instance.env });
  await instance.json(['article', site.origin]);
  assert.equal(proxy.asked, [`${site.origin}/`]);
});

test('the settings of Windows, macOS and KDE, with their exceptions', () => {
  const all = [
    windowsProxy(
      '\r\nHKEY_CURRENT_USER\\Software\r\n    ProxyEnable    REG_DWORD    0x1\r\n    ProxyServer    REG_SZ    http=gate:80;https=gate:8443\r\n    ProxyOverride    REG_SZ    *.example.org;10.*;<local>\r\n',
    ),
    macosProxy(
      '<dictionary> {\n  ExceptionsList : <array> {\n    0 : *.example.org\n    1 : 10/8\n  }\n  ExcludeSimpleHostnames : 1\n  HTTPEnable : 0\n  HTTPSEnable : 1\n  HTTPSPort : 8443\n  HTTPSProxy : gate\n}',
    ),
    kdeProxy(
      '[Proxy Settings]\nNoProxyFor=.example.org,10.0.0.0/8,wiki\nProxyType=1\nhttpsProxy=http://gate 8443\n',
    ),
  ];
  const hosts = [
    'example.net',
    'notexample.org',
    'www.example.org',
    '10.1.2.3',
    'wiki',
    'localhost',
    '[::1]',
  ];
  for (const settings of all)
    assert.equal(
      hosts.map((host) => proxyFor(new URL(`https://${host}`), settings)?.host),
      ['gate:8443', 'gate:8443', ...Array(5).fill(undefined)],
    );
  assert.is(
    windowsProxy('    ProxyEnable    REG_DWORD    0x0\r\n    ProxyServer    REG_SZ    gate:80').http,
    undefined,
  );
});

test('a name that only the proxy can resolve must be the page’s own, or of a public kind', () => {
  const hosts = ['cdn.example.org', 'wiki.corp', 'printer', 'printer.lan', 'db.internal.'];
  assert.equal(
    hosts.map((host) => mayLeaveToProxy(host, 'wiki.corp')),
    [true, true, false, false, false],
  );
});

test.run();
