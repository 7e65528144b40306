import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ClipboardManager } from '#core/clipboard-managers.ts';
import { textOf } from '#core/clips/clip.ts';
import { readOffer } from '#core/clips/offer.ts';
import { reasonToWithhold } from '#core/clips/privacy.ts';
import { describeSource } from '#core/clips/source.ts';
import type { ExportLine } from '#core/entries.ts';
import { HubError } from '#core/errors.ts';
import { maxTagLength, maxTags } from '#core/tags.ts';
import { oneLine } from '#core/text/excerpt.ts';
import { readHead } from '../../../base/fs/file-info.ts';
import { openSqlite } from '../../../base/sqlite.ts';
import { queriesOn } from '../../../store/archive/queries.ts';
import type { SettingsStore } from '../../../store/settings/store.ts';
import { classified } from '../../capture/classify.ts';
import { textFromHtml } from '../../capture/html-text.ts';
import { matchesAny } from '../../capture/pattern-matcher.ts';
import { reasonToKeepOut } from '../../capture/text-rules.ts';
import type { ImportSource } from '../import-source.ts';
import { copyQItems, isCopyQ, tabFilesIn } from './copyq.ts';
import { dittoItems, dittoTable } from './ditto.ts';
import type { Item } from './item.ts';
import { maccyItems, maccyTable } from './maccy.ts';

/** Where a clipboard manager keeps its history, unless it was told otherwise. */
export function usualPlace(manager: ClipboardManager): string {
  const { APPDATA: appData = join(homedir(), 'AppData/Roaming'), XDG_CONFIG_HOME: config } = process.env;
  const places = {
    copyq: [
      join(config || join(homedir(), '.config'), 'copyq'),
      join(appData, 'copyq'),
      join(homedir(), '.var/app/com.github.hluk.copyq/config/copyq'),
    ],
    maccy: [
      join(
        homedir(),
        'Library/Containers/org.p0deje.Maccy/Data/Library/Application Support/Maccy/Storage.sqlite',
      ),
    ],
    ditto: [join(appData, 'Ditto/Ditto.db')],
  };
  const found = places[manager].find((place) => existsSync(place));
  if (found) return found;
  throw new HubError(
    'not_found',
    "That program's history is not in its usual place. Import its file instead.",
  );
}

/** The history in another clipboard manager's file or folder, or undefined if the path is no such thing. */
export async function otherHistory(path: string, settings: SettingsStore): Promise<ImportSource | undefined> {
  const items = await itemsAt(path, settings.values()['clipboard.maxBytes']);
  return items && lines(items, settings);
}

async function itemsAt(path: string, maxBytes: number): Promise<Iterable<Item | HubError> | undefined> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) {
    const files = tabFilesIn(path);
    return files.length > 0 ? copyQItems(files, maxBytes) : undefined;
  }
  if (!stats?.isFile()) return undefined;
  const head = await readHead(path);
  if (isCopyQ(path, head)) return copyQItems([path], maxBytes);
  return head.toString('latin1', 0, 16) === 'SQLite format 3\0' ? databaseItems(path) : undefined;
}

function* databaseItems(path: string): Generator<Item> {
  const connection = openSqlite(path, { readOnly: true, busyTimeoutMs: 2000 });
  try {
    const database = queriesOn(connection);
    const has = (table: string): unknown =>
      database.one("SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ?", table);
    if (has(maccyTable)) yield* maccyItems(database);
    else if (has(dittoTable)) yield* dittoItems(database);
    else
      throw new HubError(
        'unsupported',
        "That database is neither Maccy's nor Ditto's. A SmrtHub backup is restored, not imported.",
      );
  } catch (cause) {
    throw unreadable(cause);
  } finally {
    connection.close();
  }
}

/** SQLite's errors would otherwise be taken for the archive's own. */
function unreadable(cause: unknown): unknown {
  const isDatabaseError = String(Object(cause).code).startsWith('SQLITE_');
  const message =
    'The database cannot be read. Close the program that it belongs to, and check that the file is whole.';
  return isDatabaseError ? new HubError('damaged', message) : cause;
}

function* lines(
  items: Iterable<Item | HubError>,
  settings: SettingsStore,
): Generator<() => ReturnType<typeof lineOf>> {
  for (const item of items)
    yield () =>
      item instanceof HubError
        ? Promise.reject(item)
        : lineOf(item, settings).catch((cause: unknown) => Promise.reject(unreadable(cause)));
}

/** Another program's history passes the same privacy rules as a copy. */
async function lineOf(item: Item, settings: SettingsStore): Promise<ExportLine | 'withheld'> {
  const values = settings.values();
  const offer = await item.offer();
  const matchesPattern = (text: string): boolean => matchesAny(values['privacy.excludedPatterns'], text);
  if (reasonToWithhold(offer, { excludedApps: values['privacy.excludedApps'], matchesPattern }))
    return 'withheld';
  const content = await readOffer(offer, values['clipboard.maxBytes'], textFromHtml);
  if (!content) throw new HubError('unsupported', 'It holds no text, picture or files.');
  const text = textOf(content);
  if (reasonToKeepOut(settings, text, 'edited')) return 'withheld';
  const source = describeSource(offer.origin);
  const title = oneLine(item.title ?? '');
  return {
    text,
    type: content.type,
    html: 'html' in content ? content.html : undefined,
    picture:
      content.type === 'picture'
        ? {
            mediaType: content.picture.mediaType,
            base64: Buffer.from(content.picture.bytes).toString('base64'),
          }
        : undefined,
    fileType: classified({ content, source, at: item.at }).detection?.typeId,
    title: oneLine(text.slice(0, title.length * 2 + 1000)).startsWith(title) ? undefined : title,
    source,
    at: new Date(item.at).toJSON() ?? undefined,
    pinned: item.pinned,
    tags: item.tags?.map((tag) => tag.trim().slice(0, maxTagLength)).slice(0, maxTags),
    uses: item.uses,
  };
}
