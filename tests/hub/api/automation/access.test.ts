import { once } from 'node:events';
import * as assert from 'uvu/assert';
import { WebSocket } from 'ws';
import { extensionEvent, extensionId, nativeCall } from '#core/protocol/envelope.ts';
import { routes } from '#core/protocol/routes.ts';
import { chooseWindowPort } from '../../../../extensions/hub/platform/runtime/port.ts';
import { serveFiles, startBrowser } from '../../../support/browser.ts';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { need, runtime } from '../../../support/needs.ts';
import { defer, eventually, scopedSuite } from '../../../support/scope.ts';
import { ask, startBridge } from './bridge.ts';

const test = scopedSuite('without its token');
const [desktop, browser] = await Promise.all([startDesktop({ bus: true }), startBrowser()]);
const secret = 'Qzxorchard';
const body = { hotkey: 'HOTKEY_SMRTSAVE', text: 'x', document: { a: 1 }, items: [{ document: { a: 1 } }] };
const save = { v: 1, type: 'call', id: '1', method: 'save.clipboard' };

/** Undefined when the server turns it away. */
async function connect(address, options) {
  const socket = new WebSocket(address.replace('http', 'ws'), options).on('error', () => {});
  defer(() => socket.terminate());
  return once(socket, 'open').then(
    () => socket,
    () => undefined,
  );
}

/** What a page of another origin gets from these addresses, by each way that a page has. */
async function seenByPage(addresses) {
  const page = await browser.newPage();
  await page.goto(await serveFiles({ '/': '<title>Elsewhere</title>' }));
  return page.evaluate(
    async ([addresses, body]) => {
      const seen = [];
      for (const address of addresses) {
        await fetch(address, { method: 'POST', mode: 'no-cors', body }).catch(() => {});
        await fetch(address).then(
          () => seen.push(`fetch ${address}`),
          () => {},
        );
        for (const way of ['script', 'socket']) {
          const target =
            way === 'socket'
              ? new WebSocket(address.replace('http', 'ws'))
              : document.head.appendChild(Object.assign(document.createElement('script'), { src: address }));
          const got = await new Promise((resolve) =>
            Object.assign(target, { onload: resolve, onopen: resolve, onerror: () => resolve() }),
          );
          if (got) seen.push(`${way} ${address}`);
        }
      }
      return seen;
    },
    [addresses, JSON.stringify(body)],
  );
}

test('the bridge answers no route, and a web page gets nowhere even with the token', async () => {
  const { instance, address, token, send, hub } = await startBridge();
  await send('POST /clipboard', { text: secret });
  const Authorization = `Bearer ${token}`;
  for (const route of Object.keys(routes)) {
    for (const [status, headers, query = ''] of [
      [401, {}],
      [401, { Authorization: 'Bearer ' }],
      [401, { Authorization: Authorization.slice(0, -1) }],
      [401, { Cookie: `token=${token}` }, `?token=${token}`],
      [403, { Authorization, Origin: 'https://example.org' }],
      [403, { Authorization, Origin: 'null' }],
      [403, { Authorization, Host: `example.org:${new URL(address).port}` }],
    ]) {
      const answer = await ask(address, route + query, {
        headers,
        body: route.startsWith('POST') ? body : undefined,
      });
      assert.is(answer.status, status, `${route} ${JSON.stringify(headers)}`);
      assert.equal(Object.keys(answer.body), ['status', 'error']);
    }
  }
  assert.equal(await seenByPage(Object.keys(routes).map((route) => address + route.split(' ')[1])), []);
  assert.equal([instance.savedFiles(), (await hub.search()).length], [[], 1]);
  assert.is((await send('POST /trigger', body)).status, 200);
});

test("the browser window's server gives only its own public files", async () => {
  const {
    instance,
    token: bridgeToken,
    send,
    hub,
  } = await startBridge({ SMRTHUB_WINDOW_MODE: 'address' }, []);
  await send('POST /clipboard', { text: secret });
  const { origin, hash, port } = new URL((await hub.call('window.show', {})).address);
  const admitted = `${origin}/hub?${hash.slice(1)}`;
  for (const query of ['', '?token=', `?token=${bridgeToken}`, `?${hash.slice(1, -1)}`])
    assert.not.ok(await connect(`${origin}/hub${query}`), query);
  assert.not.ok(await connect(admitted, { headers: { Host: `example.org:${port}` } }));
  for (const path of ['/../../package.json', '/..%2ficons/app.png', '/assets/../../icons/app.png', '/hub'])
    assert.is((await ask(origin, `GET ${path}`)).status, 404, path);
  assert.not.match((await ask(origin, 'GET /')).body, hash.split('=')[1]);
  assert.equal(await seenByPage([admitted, `${origin}/`]), []);
  assert.equal(instance.savedFiles(), []);

  (await connect(admitted)).send(JSON.stringify(save));
  await eventually(() => instance.savedFiles().length === 1);
});

async function nativeInstance() {
  const instance = createInstance({ ...desktop.env, NEUTRALINO_BIN: runtime });
  // The window takes the port that it had last time.
  const origin = `http://127.0.0.1:${await chooseWindowPort(instance.paths)}`;
  const askToken = async () =>
    /NL_TOKEN='(.*?)'/.exec((await ask(origin, 'GET /__neutralino_globals.js')).body)[1];
  await desktop.copy(secret);
  return { instance, origin, askToken };
}

test("Neutralino's server gives neither its token nor a file outside the window", async () => {
  need('runtime');
  const { instance, origin, askToken } = await nativeInstance();
  await instance.serve([]);
  await desktop.focus('SmrtHub');
  // Once the page is connected, Enter copies the newest entry.
  await eventually(async () => {
    await desktop.press('Return');
    return String(await desktop.paste('TARGETS')).includes('MULTIPLE');
  });
  assert.is(await askToken(), '');
  for (const query of ['', '?connectToken=', '?connectToken=x', `?extensionId=${extensionId}&connectToken=x`])
    assert.not.ok(await connect(`${origin}/${query}`), query);
  for (const path of [
    '/../../neutralino.config.json',
    '/%2e%2e/%2e%2e/neutralino.config.json',
    '/../../resources.neu',
  ])
    assert.is((await ask(origin, `GET ${path}`)).status, 404, path);
  // The globals name the user's folders.
  assert.equal(await seenByPage([`${origin}/__neutralino_globals.js`, `${origin}/`]), []);
});

test("a program that gets Neutralino's token before the window does cannot use the hub", async () => {
  need('runtime');
  const { instance, origin, askToken } = await nativeInstance();
  // GTK waits for the X server, and Neutralino serves the token in the meantime.
  desktop.server.kill('SIGSTOP');
  defer(() => desktop.server.kill('SIGCONT'));
  const starting = instance.serve([]);
  const accessToken = await eventually(askToken);
  desktop.server.kill('SIGCONT');
  const hub = await starting;

  const socket = await connect(`${origin}/?connectToken=${accessToken.split('.')[1]}`);
  const heard = [];
  socket.on('message', (text) => heard.push(JSON.parse(text)));
  const deliver = (data) =>
    eventually(async () => {
      heard.length = 0;
      socket.send(
        nativeCall(accessToken, 'extensions.dispatch', { extensionId, event: extensionEvent, data }),
      );
      return (await eventually(() => heard.find(({ method }) => method))).data.success;
    });
  await deliver({ v: 1, type: 'subscribe' });
  for (const more of [{}, { replyTo: 'other' }, { pageKey: '0'.repeat(32) }])
    await deliver({ ...save, ...more });
  assert.not.ok((await hub.call('save.clipboard', {})).duplicate);
  assert.equal(
    heard.filter(({ event }) => event === extensionEvent),
    [],
  );
  assert.is(instance.savedFiles().length, 1);
});

test.run();
