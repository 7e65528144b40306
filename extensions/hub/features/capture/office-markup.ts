import type { OfferedFormat } from '#core/clips/offer.ts';
import { isFromLibreOffice } from '#core/pages/prechecks.ts';
import { embedOfficePictures } from './office-pictures.ts';

// Calc is frozen while it writes its document, which takes seconds for a large range.
const maxCheckedLength = 512 * 1024;
const maxDocumentBytes = 8 * 1024 * 1024;

/** Adds to an office app's markup what the app offers only beside it. `room` is how much longer it may grow. */
export async function completeOfficeMarkup(
  html: string,
  formats: OfferedFormat[],
  room: number,
): Promise<string> {
  const isCalc =
    html.length <= maxCheckedLength && isFromLibreOffice(html) && html.includes('comment-indicator');
  const source = isCalc ? formats.find(({ name }) => /embed.source/i.test(name)) : undefined;
  return embedOfficePictures(source ? await withScripts(html, source) : html, room);
}

async function withScripts(html: string, source: OfferedFormat): Promise<string> {
  try {
    const document = await source.read(maxDocumentBytes);
    return document ? (await import('./calc-scripts.ts')).withCalcScripts(html, document) : html;
  } catch {
    // The copy is worth keeping even if Calc has gone, or has made a newer one.
    return html;
  }
}
