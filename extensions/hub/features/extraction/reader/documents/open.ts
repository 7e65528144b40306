import type { Page } from '#core/documents/document.ts';
import { markupPage } from '#core/documents/markup/blocks.ts';
import { createReferences } from '#core/documents/markup/references.ts';
import { createQueue } from '../../../../base/async/queue.ts';
import { blameMarkup } from '../markup.ts';
import type { FileContext, PageSource } from '../page-source.ts';
import { type DocumentKind, draftOf } from './drafts.ts';
import { readEmbeddedFile } from './embedded.ts';

// A page's own text must not be lost to a time-out over its pictures and attachments.
const embeddedMsPerPage = 90_000;

/** Opens a document that is read from its markup, together with the files inside it. */
export async function openDocument(
  bytes: Buffer,
  kind: DocumentKind,
  name: string,
  context: FileContext,
): Promise<PageSource> {
  const references = createReferences();
  const draft = await draftOf(bytes, kind, name, references, context).catch(blameMarkup);
  // One page at a time, so that what is skipped is reported on its own page.
  const queue = createQueue();

  async function readPage(number: number): Promise<Page> {
    if (context.depth === 0) context.budget.deadline = Date.now() + embeddedMsPerPage;
    const { blocks: marked, ...about } = (await draft[number - 1]?.()) ?? { blocks: [] };
    let foreignScript: string | undefined;
    const { blocks, unread } = await references.resolve(marked, (file, embedded) =>
      readEmbeddedFile(file, embedded, context, (gaps) => {
        const fileName = embedded.part?.split('/').at(-1);
        const inside = fileName ? `"${fileName}"` : `the ${embedded.kind.toLowerCase()}`;
        for (const what of gaps.unread ?? []) references.skip(`${what} in ${inside}`);
        if (gaps.unreadable?.length) references.skip(`some text in ${inside} (illegible)`);
        foreignScript ??= gaps.foreignScript;
      }),
    );
    return {
      ...markupPage(blocks),
      number,
      ...about,
      foreignScript,
      unread: unread.length > 0 ? unread : undefined,
    };
  }

  return {
    pageCount: Math.max(1, draft.length),
    readPage: (number) => queue.run(() => readPage(number).catch(blameMarkup)),
  };
}
