import { decodeText } from '../../../base/fs/text-file.ts';
import { windowsCodec } from '../../../platform/desktop/windows/formats/codec.ts';
import type { Queries } from '../../../store/archive/queries.ts';
import { type Item, readerOf } from './item.ts';

// Ditto's Main and Data tables, as its DatabaseUtilities.cpp creates them.

interface Row {
  key: number;
  seconds: number;
  description: string | null;
  keyword: string | null;
  isKept: number;
  groupName: string | null;
}

export const dittoTable = 'Main';
const notSticky = -2_147_483_647;
// Nothing is written, so no picture is drawn.
const codec = windowsCodec(async () => []);

export function* dittoItems(database: Queries): Generator<Item> {
  // These are the clips that Ditto itself never deletes.
  for (const { key, seconds, description, keyword, isKept, groupName } of database.all<Row>(
    `SELECT clip.lID AS key, clip.lDate AS seconds, clip.mText AS description, clip.QuickPasteText AS keyword,
            parent.mText AS groupName,
            clip.lDontAutoDelete > 0 OR clip.lShortCut > 0 OR clip.lParentID > 0
              OR clip.stickyClipOrder NOT IN (0, ${notSticky}) AS isKept
     FROM Main AS clip LEFT JOIN Main AS parent ON parent.lID = clip.lParentID
     WHERE NOT clip.bIsGroup ORDER BY clip.lDate, clip.lID`,
  )) {
    yield {
      at: seconds * 1000,
      pinned: Boolean(isKept),
      tags: [groupName ?? '', keyword ?? ''],
      // Unless the user has changed it, the description is the text, the name of a format or a list of files.
      title: /^(?:CF_\w+$|PNG$|Copied Files? - )/.test(description ?? '')
        ? undefined
        : (description ?? undefined),
      offer() {
        const rows = database.all<{ name: string; data: Uint8Array }>(
          'SELECT strClipBoardFormat AS name, coalesce(ooData, zeroblob(0)) AS data FROM Data WHERE lParentID = ?',
          key,
        );
        const formats = new Map(rows.map(({ name, data }) => [name, (): Buffer => Buffer.from(data)]));
        const legacy = formats.get('CF_TEXT');
        if (legacy && !formats.has('CF_UNICODETEXT'))
          formats.set('CF_UNICODETEXT', () => asUnicode(legacy()));
        return codec.offerOf({ formats: [...formats.keys()], origin: { appNames: [] } }, readerOf(formats));
      },
    };
  }
}

function asUnicode(legacy: Buffer): Buffer {
  const end = legacy.indexOf(0);
  return Buffer.from(decodeText(end < 0 ? legacy : legacy.subarray(0, end)) ?? '', 'utf16le');
}
