import { once } from 'node:events';
import { createServer } from 'node:http';
import { chromium } from 'playwright-core';
import { findProgram } from '../../extensions/hub/base/process/programs.ts';
import { cleanEnv } from './instance.ts';
import { need } from './needs.ts';
import { defer } from './scope.ts';

/** With a desktop, a real window on it; without, headless. It can reach loopback only. */
export async function startBrowser(desktop) {
  need('chromium', 'fonts');
  const browser = await chromium.launch({
    executablePath: findProgram('chromium'),
    headless: !desktop,
    env: desktop?.fullEnv ?? cleanEnv(),
    args: ['--disable-gpu', '--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  defer(() => browser.close());
  return browser;
}

/** Serves bodies by path on loopback, and returns the origin. `requests` collects the paths asked for. */
export async function serveFiles(bodies, requests = []) {
  const server = createServer((request, response) => {
    requests.push(request.url);
    const body = bodies[request.url];
    response
      .writeHead(body ? 200 : 404, {
        'Content-Type': typeof body === 'string' ? 'text/html; charset=utf-8' : 'application/octet-stream',
      })
      .end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Selects a whole page and copies it with real key presses, followed at once by any others. */
export async function copyPage(desktop, page, ...followingKeys) {
  await desktop.focus(await page.title());
  await page.mouse.click(5, 5);
  await page.evaluate(() => getSelection().selectAllChildren(document.body));
  await desktop.run('xdotool', ['key', '--delay', '1', 'ctrl+c', ...followingKeys]);
}
