import { hasCode } from '../errors.ts';
import { isOnlyTable, mayHaveFormulas } from '../pages/prechecks.ts';
import type { Content, Picture } from './clip.ts';
import { pathFromFileUri } from './file-uri.ts';
import type { Origin } from './source.ts';

/**
 * How sure the desktop is that an offer is a clipboard keeper's repeat of an earlier copy.
 * - `certain`: the keeper says so.
 * - `likely`: a clipboard manager owns it, and the user may have picked another of its entries.
 * - `possible`: it looks like one, but so do some new copies.
 */
export type Reoffer = 'certain' | 'likely' | 'possible';

/**
 * A copy whose content has not been read. Each reader gives undefined for a format that is not offered,
 * and fails with `too_large` past its limit in bytes.
 */
export interface Offer {
  origin: Origin;
  /** The clipboard owner asks clipboard managers not to record this copy. */
  concealed: boolean;
  /** The owner announced the same user action again, so this supersedes the previous offer. */
  revisesPrevious: boolean;
  reoffer?: Reoffer;
  readUris(limit: number): Promise<string[] | undefined>;
  readText(limit: number): Promise<string | undefined>;
  readHtml(limit: number): Promise<string | undefined>;
  readPicture(limit: number): Promise<Picture | undefined>;
  /** The language that a code editor says it copied. */
  readEditorLanguage(): Promise<string | undefined>;
  /** The formats that could not be made again from this content, and that still mean something later. */
  appFormats?(content: Content): OfferedFormat[];
}

export interface OfferedFormat {
  name: string;
  read(limit: number): Promise<Uint8Array | undefined>;
}

// Excel for the web copies this placeholder first, and the real cells a moment later.
const placeholder = /^Retrieving data\. Wait a few seconds and try to cut or copy again\.?\s*$/;

/**
 * Reads only the formats needed to capture the copy. Returns undefined when there is nothing worth keeping.
 */
export async function readOffer(
  offer: Offer,
  limit: number,
  textFromHtml: (html: string) => Promise<string>,
): Promise<Content | undefined> {
  const uris = (await offer.readUris(limit)) ?? [];
  const paths = uris.flatMap((uri) => pathFromFileUri(uri) ?? []);
  if (paths.length > 0 && paths.length === uris.length) return { type: 'files', paths };

  const offered = (await offer.readText(limit)) ?? '';
  if (placeholder.test(offered)) return undefined;
  const html = await offer.readHtml(limit - offered.length).catch((error: unknown) => {
    // The text is still worth having when only its markup is too large or too slow.
    if (isBlank(offered) || !hasCode(error, 'too_large', 'clipboard_timeout')) throw error;
    return undefined;
  });

  // A picture is read only when there is no real text: spreadsheets offer one too, and take seconds to draw
  // it.
  if (isBlank(offered) || describesPicture(offered, html)) {
    const picture = await offer.readPicture(limit);
    if (picture) return { type: 'picture', picture };
  }

  const derived = isBlank(offered) ? (html ? await textFromHtml(html) : uris.join('\n')) : '';
  // A tab or a line break is copied on purpose, to be pasted where it cannot be typed. A drawn formula has no text.
  const text = isBlank(derived) ? offered || (html && mayHaveFormulas(html) ? ' ' : '') : derived;
  if (text === '') return undefined;
  if (!html) return { type: 'text', text };
  return { type: isOnlyTable(text, html) ? 'table' : 'text', text, html };
}

function isBlank(text: string): boolean {
  return !/\S/.test(text);
}

/** Firefox's and Electron's "Copy image" put the picture's address beside it as text. */
function describesPicture(text: string, html: string | undefined): boolean {
  return /^(?:https?|file|data|blob):\S+\s*$/.test(text) && !/<table/i.test(html ?? '');
}
