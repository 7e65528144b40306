import { once } from 'node:events';
import { createServer } from 'node:http';
import * as assert from 'uvu/assert';
import { runInProcess } from '../../../extensions/hub/base/process/job-process.ts';
import { linePicture, makeDocx } from '../../support/documents.ts';
import { bin, createInstance, jsonLines } from '../../support/instance.ts';
import { need } from '../../support/needs.ts';
import { picture, text, writePdf } from '../../support/pdf.ts';
import { watchPeakMemory } from '../../support/peak-memory.ts';
import { defer, failureOf, scopedSuite, start } from '../../support/scope.ts';

const test = scopedSuite("the cap on a worker's memory");
need('linux');

test('a small DOCX of five million paragraphs is refused by name within 1 GiB, and the next file is read', async () => {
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
  assert.match(first.error.message, 'more than 1.5 million elements');
  assert.is(second.text, 'Next');
});

test('a PDF with two pictures of 81 million pixels is read, one of them under a caption', async () => {
  const side = 9000;
  const { data, info } = await linePicture('The harbour opens at seven')
    .resize(side / 2)
    .toColourspace('b-w')
    .raw()
    .toBuffer({ resolveWithObject: true });
  const pixels = new Uint8Array(side * side).fill(255);
  for (let y = 0; y < info.height; y++)
    pixels.set(data.subarray(y * info.width, (y + 1) * info.width), (y + 500) * side + 500);
  const scan = { content: picture(0, 0, 612, 612), picture: { width: side, height: side, pixels } };
  const pdf = writePdf([scan, { ...scan, content: scan.content + text('A caption', 72, 700) }]);
  const instance = createInstance();
  const [read] = await instance.json(['ocr', instance.file('huge.pdf', pdf)], { timeout: 180_000 });
  assert.is(read.text, 'The harbour opens at seven\n\nThe harbour opens at seven\n\nA caption');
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
