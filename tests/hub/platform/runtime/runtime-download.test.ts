import { createHash } from 'node:crypto';
import { zipSync } from 'fflate';
import * as assert from 'uvu/assert';
import { findRuntime, runtimeFileName } from '../../../../extensions/hub/platform/runtime/runtime.ts';
import { serveFiles } from '../../../support/browser.ts';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { scoped, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('getting the runtime');
const desktop = await startDesktop({ windowManager: false });
delete process.env.NEUTRALINO_BIN;

async function setUp(archive, published = archive) {
  const requests = [];
  const origin = await serveFiles({ '/release.zip': archive }, requests);
  const checksum = published ? `#sha256=${createHash('sha256').update(published).digest('hex')}` : '';
  // With nothing on the path no browser opens, and the address is printed.
  const instance = createInstance({
    ...desktop.env,
    PATH: '',
    NEUTRALINO_BIN: '',
    SMRTHUB_WINDOW_RUNTIME_URL: `${origin}/release.zip${checksum}`,
  });
  const launch = () => scoped(async () => (await instance.serve([])).supervisor.output);
  return { instance, requests, launch };
}

test('a failed download is tried once, and again only on request', async () => {
  const { instance, requests, launch } = await setUp(undefined);
  assert.match(await launch(), /the server answered 404.*window is at http:/s);
  assert.match(await launch(), 'not installed');
  assert.is(requests.length, 1);
  assert.is((await instance.cli(['doctor', '--download-runtime'])).status, 1);
  assert.is(requests.length, 2);
});

test('a download is cached, and a runtime that cannot start gives way to the browser', async () => {
  const { instance, launch } = await setUp(
    Buffer.from(zipSync({ [runtimeFileName]: Buffer.from('#!/bin/sh\necho no web view\nexit 1\n') })),
  );
  assert.match(await launch(), /no web view.*could not start.*window is at http:/s);
  assert.ok(findRuntime(instance.paths).path);
});

test('an archive with another checksum is refused, and nothing of it is kept', async () => {
  const archiveOf = (script) => Buffer.from(zipSync({ [runtimeFileName]: Buffer.from(script) }));
  const { instance } = await setUp(archiveOf('changed on the way'), archiveOf('as published'));
  const { status, stderr } = await instance.cli(['doctor', '--download-runtime']);
  assert.is(status, 1);
  assert.match(stderr, /checksum.* [\da-f]{64}\. .*never been compared.*NEUTRALINO_BIN/s);
  assert.not.ok(findRuntime(instance.paths).path);
});

test.run();
