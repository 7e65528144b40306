// The reader's process: the only one that loads the decoders and the recogniser, so they can crash, stall or swell.
import { formats } from '#core/documents/formats.ts';
import { HubError } from '#core/errors.ts';
import { explain } from '../../../base/failure.ts';
import { endWithOwner } from '../../../base/process/lifeline.ts';
import type { Likeness, ReaderReply, ReaderRequest, ReadOrder } from '../messages.ts';
import { openSource } from './open.ts';
import { withRecogniser } from './recognisers.ts';

// One page is laid out while the next is recognised.
const pagesInFlight = 2;

function send(reply: ReaderReply): Promise<void> {
  return new Promise((resolve) => process.send?.(reply, () => resolve()));
}

function read(id: number, order: ReadOrder): Promise<void> {
  return withRecogniser(order.models, async ({ recognise }) => {
    const source = order.cloud
      ? await (await import('./cloud.ts')).openWithCloud(order, order.cloud, recognise)
      : await openSource(order, recognise);
    const total = Math.min(source.pageCount, source.pageLimit || source.pageCount);
    const last = order.onlyPage ?? total;
    if (last > total) throw new HubError('not_found', `The document has no page ${last}.`);
    const pending: ReturnType<typeof source.readPage>[] = [];
    try {
      for (let next = order.onlyPage ?? order.firstPage; next <= last || pending.length > 0; ) {
        while (next <= last && pending.length < pagesInFlight) {
          pending.push(source.readPage(next++));
          // Its failure is met in its turn.
          pending.at(-1)?.catch(() => {});
        }
        const page = await (pending.shift() as (typeof pending)[number]);
        const rendered = order.formats.map((name) => [name, formats[name].render(page)]);
        await send({ id, type: 'page', page: Object.fromEntries(rendered), total });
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
  });
}

async function depict(id: number, order: ReadOrder, wanted: Likeness): Promise<void> {
  const likeness = await (await import('./preview.ts')).renderLikeness(order, wanted);
  await send({ id, type: 'page', page: { likeness }, total: 1 });
  await send({ id, type: 'done', counts: { pages: 1, skippedPages: 0 } });
}

async function warm(models: string[]): Promise<void> {
  await Promise.all([
    withRecogniser(models, (recogniser) => recogniser.warm()),
    import('./picture-pages.ts'),
  ]);
}

endWithOwner();
process.on('message', (request: ReaderRequest) => {
  // The read that follows meets the same fault, and has someone to tell.
  if (request.type === 'warm') return void warm(request.models).catch(() => {});
  const work = request.likeness ? depict(request.id, request, request.likeness) : read(request.id, request);
  work.catch((error: unknown) => {
    const { code, message, cause } = explain(error);
    // A library's error may hold things that cannot be sent.
    const copy =
      cause instanceof Error ? Object.assign(new Error(cause.message), { stack: cause.stack }) : undefined;
    return send({ id: request.id, type: 'failed', failure: { code, message }, cause: copy });
  });
});
