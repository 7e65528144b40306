import { once } from 'node:events';
import { createServer } from 'node:http';
import * as assert from 'uvu/assert';
import { processTree } from '../../../bench/processes.ts';
import { runInProcess } from '../../../extensions/hub/base/process/job-process.ts';
import { defer, failureOf, scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('a job in a process of its own');
const crashed = { code: 'internal', message: 'It crashed.' };
const children = () => processTree(process.pid).slice(1);

/** Has the article worker wait for a site that never answers, and does something to it meanwhile. */
async function interrupted(options, interrupt) {
  const server = createServer(interrupt);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => server.close().closeAllConnections());
  const input = { url: `http://127.0.0.1:${server.address().port}/`, timeoutSeconds: 60 };
  const { signal } = new AbortController();
  const failure = await failureOf(
    runInProcess('article-worker', { name: 'article', input }, { signal, crashed, ...options }),
  );
  assert.equal(children(), []);
  return failure;
}

test('a cancelled job is gone when its call ends', async () => {
  const controller = new AbortController();
  assert.is((await interrupted({ signal: controller.signal }, () => controller.abort())).code, 'cancelled');
});

test('so is one that misses its deadline', async () => {
  const deadline = { seconds: 0.05, timedOut: { code: 'timed_out', message: 'Too slow.' } };
  assert.is((await interrupted({ deadline }, () => {})).message, 'Too slow.');
});

test('a crash is explained, and how it ended can be logged', async () => {
  const logged = [];
  const onFailure = (fields) => logged.push(fields);
  const { message } = await interrupted({ onFailure }, () => process.kill(children()[0], 'SIGKILL'));
  assert.equal([message, logged], ['It crashed.', [{ exit: 'SIGKILL' }]]);
});

test.run();
