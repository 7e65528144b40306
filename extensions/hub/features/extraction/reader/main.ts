// The reader process. Only it loads the decoders and the recogniser, so their crashes, hangs and memory stay out of the hub.
import type { Page } from '#core/documents/document.ts';
import { tallyOf } from '#core/documents/doubt.ts';
import { formats, joinsPrevious } from '#core/documents/formats.ts';
import { HubError } from '#core/errors.ts';
import { withTableContinued } from '#core/layout/tables/continued.ts';
import { toHubError } from '../../../base/failure.ts';
import { exitWithParent, startWatchdog } from '../../../base/process/parent-watchdog.ts';
import type { OcrSetup, PreviewOptions, ReaderCommand, ReaderReply, ReadRequest } from '../messages.ts';
import { openSource } from './open.ts';
import { recogniserFor, warmRecogniser } from './recognisers.ts';

// One page is laid out while the next is recognised.
const pagesInFlight = 2;

function send(reply: ReaderReply): Promise<void> {
  return new Promise((resolve) => process.send?.(reply, () => resolve()));
}

async function read(id: number, request: ReadRequest): Promise<void> {
  const recognise = recogniserFor(request.ocr);
  const source = request.cloud
    ? await (await import('./cloud.ts')).openWithCloud(request, request.cloud, recognise)
    : await openSource(request, recognise);
  const total = Math.min(source.pageCount, source.pageLimit || source.pageCount);
  const last = request.onlyPage ?? total;
  if (last > total) throw new HubError('not_found', `The document has no page ${last}.`);
  const pending: ReturnType<typeof source.readPage>[] = [];
  let previous: Page | undefined;
  try {
    for (let next = request.onlyPage ?? request.firstPage; next <= last || pending.length > 0; ) {
      while (next <= last && pending.length < (request.isFrugal ? 1 : pagesInFlight)) {
        pending.push(source.readPage(next++));
        // A failure is handled when the page is awaited below.
        pending.at(-1)?.catch(() => {});
      }
      const page = withTableContinued(await (pending.shift() as (typeof pending)[number]), previous);
      const joined = request.formats.filter((name) => joinsPrevious(name, page, previous));
      const rendered = request.formats.map((name) => [
        name,
        formats[name].render(page, joined.includes(name)),
      ]);
      previous = page;
      await send({
        id,
        type: 'page',
        page: { ...Object.fromEntries(rendered), doubt: tallyOf(page), headers: page.headers, joined },
        total,
      });
    }
    const counts = {
      pages: total,
      skippedPages: source.pageCount - total,
      cloudNote: source.cloudNote?.(),
    };
    await send({ id, type: 'done', counts });
  } finally {
    await Promise.allSettled(pending);
    await source.close?.();
  }
}

async function sendPreview(id: number, request: ReadRequest, options: PreviewOptions): Promise<void> {
  const preview = await (await import('./preview.ts')).renderPreview(request, options);
  await send({ id, type: 'page', page: { preview }, total: 1 });
  await send({ id, type: 'done', counts: { pages: 1, skippedPages: 0 } });
}

async function warm(ocr: OcrSetup): Promise<void> {
  await Promise.all([warmRecogniser(ocr), import('./picture-pages.ts')]);
}

exitWithParent();
startWatchdog();
process.on('message', (command: ReaderCommand) => {
  // A failure is ignored here: the read that follows fails the same way, and reports it.
  if (command.type === 'warm') return void warm(command.ocr).catch(() => {});
  const work = command.preview
    ? sendPreview(command.id, command, command.preview)
    : read(command.id, command);
  work.catch((error: unknown) => {
    const { code, message, cause } = toHubError(error);
    // A library's error may hold things that cannot be sent.
    const copy =
      cause instanceof Error ? Object.assign(new Error(cause.message), { stack: cause.stack }) : undefined;
    return send({ id: command.id, type: 'failed', failure: { code, message }, cause: copy });
  });
});
