import { once } from 'node:events';
import { copyFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as assert from 'uvu/assert';
import { composeContent } from '../../../../../extensions/hub/features/saving/pages/worker/page.ts';
import { defer, temporaryFolder } from '../../../../support/scope.ts';

// A proxy of the developer's own must not get the tests' requests.
process.env.no_proxy = '*';

export const never = new AbortController().signal;
export const at = Date.UTC(2026, 2, 9, 13, 5, 31);
const app = { type: 'app', name: 'Notes', path: '', app: 'writer' };

export function clipOf(html, url = '', text = 'plain') {
  const source = url ? { type: 'web', name: 'Tides', path: url, app: 'chromium' } : app;
  return { content: { type: 'text', text, html }, source, at };
}

/** Downloads are off unless a test turns them on, for servers of its own. */
export function orderOf(clips, format = 'reader', pictures = {}) {
  const limits = { download: false, maxBytes: 100_000, maxCount: 50, timeoutSeconds: 20, ...pictures };
  return { clips, title: 'Tides', stem: 'Tides', format, savedAt: at, pictures: limits };
}

export async function htmlOf(html, url = '') {
  return (await composeContent(orderOf([clipOf(html, url)]))).body.trim();
}

export async function markdownOf(html, url = '') {
  return (await composeContent(orderOf([clipOf(html, url)], 'markdown'))).body
    .replace('# Tides\n', '')
    .trim();
}

/** Routes are handlers, or bodies with no stated type. */
export async function serve(routes, host = '127.0.0.1') {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    const route = routes[request.url];
    if (typeof route === 'function') route(response);
    else response.writeHead(route ? 200 : 404).end(route);
  });
  await once(server.listen(0, host), 'listening');
  defer(() => server.close().closeAllConnections());
  const { port } = server.address();
  return { origin: `http://${host}:${port}`, port, requests, paths: () => requests.map(({ url }) => url) };
}

export const redirect = (location) => (response) => response.writeHead(302, { location }).end();

export const typed =
  (type, body, headers = {}) =>
  (response) =>
    response.writeHead(200, { 'content-type': type, ...headers }).end(body);

/** Returns the main file's path. */
export function writeFolder(files) {
  const folder = temporaryFolder();
  for (const { name, bytes, copyOf } of files) {
    if (copyOf) copyFileSync(copyOf, join(folder, name));
    else writeFileSync(join(folder, name), bytes);
  }
  return join(folder, files[0].name);
}

/** Opens a saved page, and checks that it asks for nothing outside its folder and shows all its pictures. */
export async function openOffline(browser, path) {
  const page = await browser.newPage();
  const [requests, complaints] = [[], []];
  page.on('request', (request) => requests.push(request.url()));
  page.on('console', (message) => complaints.push(message.text()));
  await page.goto(pathToFileURL(path).href);
  const folder = pathToFileURL(join(path, '../')).href;
  assert.equal(
    requests.filter((url) => !url.startsWith(folder)),
    [],
  );
  assert.equal(complaints, []);
  assert.ok(
    await page.evaluate(
      () => document.scripts.length === 0 && [...document.images].every((image) => image.naturalWidth > 0),
    ),
  );
  return page;
}
