import { sum } from '#core/collections.ts';
import type { Block, Page } from '#core/documents/document.ts';
import { headerBlocks } from '#core/documents/formats.ts';
import type { Embedded } from '#core/documents/markup/references.ts';
import { HubError } from '#core/errors.ts';
import { kindOf } from '../../file-kind.ts';
import type { FileContext } from '../page-source.ts';

const maxDepth = 5;
// Smaller pictures are icons, rules and spacers.
const [minWidth, minHeight] = [48, 12];
const noBox = { x: 0, y: 0, width: 0, height: 0 };

/** Reads a picture, an attachment or an embedded document. `report` hears of what could not be read in it. */
export async function readEmbeddedFile(
  given: Uint8Array,
  { kind, part = '' }: Embedded,
  context: FileContext,
  report: (gaps: Pick<Page, 'unread' | 'unreadable' | 'foreignScript'>) => void,
): Promise<Block[]> {
  const { budget, request, depth } = context;
  const bytes = Buffer.from(given.buffer, given.byteOffset, given.length);
  const isPicture = kindOf(bytes) === 'picture';
  if (kind === 'Picture' && !isPicture) throw new HubError('unsupported', 'It is a drawing.');
  if (bytes.length === 0 || (isPicture && (await isTiny(bytes)))) return [];
  if (depth >= maxDepth || (isPicture && ++budget.pictures > request.maxEmbeddedPictures))
    throw new HubError('too_large', 'It is past a limit.');
  const isLate = (): boolean => Date.now() > (budget.deadline ?? Number.POSITIVE_INFINITY);
  if (isLate()) throw new HubError('timed_out', 'There is no time left for it.');

  const source = await context.open(bytes, part, { ...context, depth: depth + 1 });
  const blocks: Block[][] = [];
  try {
    const last = Math.min(source.pageCount, source.pageLimit || source.pageCount);
    for (let number = 1; number <= source.pageCount; number++) {
      if (number > last || (number > 1 && isLate())) {
        report({
          unread: [
            `pages ${number} to ${source.pageCount} (${number > last ? 'past a limit' : 'out of time'})`,
          ],
        });
        break;
      }
      const page = await source.readPage(number);
      // A logo or a chart often has a few shapes that pass for another script.
      const isForeign = (page.unreadable?.length ?? 0) > sum(page.blocks, ({ text }) => text.length);
      report(isForeign ? page : { ...page, foreignScript: undefined });
      blocks.push(
        headerBlocks(page),
        page.blocks.map((block) => withoutGeometry(block, page)),
      );
    }
  } finally {
    await source.close?.();
  }
  // Large print in a picture is no part of the document's outline.
  return blocks
    .flat()
    .map((block) => (isPicture && block.level ? { ...block, type: 'paragraph', level: undefined } : block));
}

async function isTiny(bytes: Buffer): Promise<boolean> {
  const { default: sharp } = await import('sharp');
  const size = await sharp(bytes, { limitInputPixels: false })
    .metadata()
    .catch(() => undefined);
  return size !== undefined && (size.width < minWidth || size.height < minHeight);
}

/** Boxes mean nothing outside their picture, but the words that OCR read keep their confidence. */
function withoutGeometry(block: Block, { method }: Page): Block {
  const lines = (method === 'text-layer' ? [] : block.lines).map((line) => ({
    ...line,
    bbox: noBox,
    words: line.words.map((word) => ({ ...word, bbox: noBox })),
  }));
  return { ...block, bbox: noBox, lines };
}
