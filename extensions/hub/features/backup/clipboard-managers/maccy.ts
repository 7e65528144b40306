import { fileType, macosCodec } from '../../../platform/desktop/macos/codec.ts';
import type { Queries } from '../../../store/archive/queries.ts';
import { type Item, readerOf } from './item.ts';

// Maccy's HistoryItem and HistoryItemContent models, as Core Data stores them.

interface Row {
  key: number;
  app: string | null;
  seconds: number | null;
  copies: number | null;
  pin: string | null;
}

export const maccyTable = 'ZHISTORYITEMCONTENT';
const coreDataEpoch = Date.UTC(2001, 0, 1);

export function* maccyItems(database: Queries): Generator<Item> {
  for (const { key, app, seconds, copies, pin } of database.all<Row>(
    `SELECT Z_PK AS key, ZAPPLICATION AS app, ZLASTCOPIEDAT AS seconds, ZNUMBEROFCOPIES AS copies, ZPIN AS pin
     FROM ZHISTORYITEM ORDER BY ZLASTCOPIEDAT`,
  )) {
    yield {
      at: Math.round(coreDataEpoch + Number(seconds) * 1000),
      pinned: pin !== null,
      uses: Math.max(0, Number(copies) - 1),
      offer() {
        const contents = database.all<{ type: string; value: Uint8Array }>(
          'SELECT ZTYPE AS type, coalesce(ZVALUE, zeroblob(0)) AS value FROM ZHISTORYITEMCONTENT WHERE ZITEM = ? ORDER BY Z_PK',
          key,
        );
        const formats = new Map(contents.map(({ type, value }) => [type, () => Buffer.from(value)]));
        // Each copied file has a row of its own.
        const files = contents.filter(({ type }) => type === fileType).map(({ value }) => Buffer.from(value));
        if (files.length > 0) formats.set(fileType, () => Buffer.from(files.join('\n')));
        // A bundle id such as com.apple.Safari ends with the app's name.
        const origin = { appNames: app ? [app.slice(app.lastIndexOf('.') + 1), app] : [] };
        return macosCodec.offerOf({ formats: [...formats.keys()], origin }, readerOf(formats));
      },
    };
  }
}
