import { once } from 'node:events';
import { createServer } from 'node:http';
import * as assert from 'uvu/assert';
import { runInProcess } from '../../../extensions/hub/base/process/job-process.ts';
import { makeDocx } from '../../support/documents.ts';
import { bin, createInstance, jsonLines } from '../../support/instance.ts';
import { need } from '../../support/needs.ts';
import { watchPeakMemory } from '../../support/peak-memory.ts';
import { defer, failureOf, scopedSuite, start } from '../../support/scope.ts';

const test = scopedSuite("the cap on a worker's memory");
need('linux');

test('a small DOCX of five million paragraphs is read or refused by name within 1 GiB, and the next file is read', async () => {
  const { env, file } = createInstance();
  const huge = file('huge.docx', makeDocx({ document: `<w:body>${'<w:p/>'.repeat(5_000_000)}</w:body>` }));
  const command = start(
    process.execPath,
    [bin, '--json', 'extract', huge, file('next.html', '<p>Next</p>')],
    { env, stdio: ['ignore', 'pipe', 'ignore'] },
  );
  const peak = watchPeakMemory(command.pid);
  await once(command, 'close');
  const [first, second] = jsonLines(command.output);
  assert.ok(peak() > 50 * 2 ** 20 && peak() <= 2 ** 30, `${peak()} bytes`);
  assert.match(first.error?.message ?? 'read', /^read$|more than the 1 GiB of memory/);
  assert.is(second.text, 'Next');
});

test('a job that passes the cap is refused by name', async () => {
  // While the worker waits for a site that never answers, it is made to hoard memory outside V8's heap.
  const hoard =
    'const kept = []; setInterval(() => kept.length < 128 && kept.push(Buffer.alloc(16 << 20, 1)), 1)';
  const server = createServer(() => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => server.close().closeAllConnections());
  const input = { url: `http://127.0.0.1:${server.address().port}/`, timeoutSeconds: 60 };
  const failure = await failureOf(
    runInProcess(
      'article-worker',
      { name: 'article', input },
      {
        signal: new AbortController().signal,
        crashed: { code: 'internal', message: 'It crashed.' },
        execArgv: [`--import=data:text/javascript,${encodeURIComponent(hoard)}`],
      },
    ),
  );
  assert.match(failure.message, 'more than the 1 GiB of memory');
});

test.run();
