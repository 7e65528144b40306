import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { HubError } from '#core/errors.ts';
import { formatBytes } from '#core/text/measures.ts';
import { mimeOffer } from '../../../platform/desktop/linux/mime-offer.ts';
import { type Item, readerOf } from './item.ts';
import { damagedStream, type QtStream, qtStream } from './qt-stream.ts';

// CopyQ keeps each tab in a file of its settings folder, and exports several as one .cpq file. Both are laid out
// as in its src/item/serialize.cpp.

interface Tab {
  name: string;
  /** Positioned at the number of items. */
  stream(): QtStream;
}

const own = 'application/x-copyq-';
// A stored format's name starts with a hexadecimal digit that stands for one of these.
const prefixes = [
  '',
  `${own}owner-window-title`,
  `${own}item-notes`,
  own,
  'text/plain',
  'text/html',
  'text/uri-list',
  'image/',
  'text/',
  'application/',
  'audio/',
  'video/',
];
const [currentVersion, encryptedVersion] = [-2, -3];
const tabFileName = /_tab_(.*)\.dat$/;
const maxFileBytes = 512 * 1024 * 1024;

export function isCopyQ(path: string, head: Buffer): boolean {
  return head.toString('latin1', 4, 11) === 'CopyQ v' || tabFileName.test(basename(path));
}

export function tabFilesIn(folder: string): string[] {
  return readdirSync(folder).flatMap((name) => (tabFileName.test(name) ? join(folder, name) : []));
}

/** Yields the items oldest first, and an error in place of a tab that cannot be read. */
export function* copyQItems(files: string[], maxBytes: number): Generator<Item | HubError> {
  for (const path of files) {
    const { size, mtimeMs } = statSync(path);
    if (size > maxFileBytes)
      throw new HubError(
        'too_large',
        `CopyQ's file is larger than ${formatBytes(maxFileBytes)}. Export fewer tabs at a time.`,
      );
    for (const tab of tabsOf(path)) {
      const items: Item[] = [];
      // Items in any other tab than the clipboard's were put there to be kept.
      const tabTag = tab.name === clipboardTab(path) ? undefined : tab.name.replace(/&(?=\S)/, '');
      try {
        // CopyQ keeps the order and no times, so the items are dated a second apart, back from the file.
        for (const formats of formatsIn(tab.stream(), maxBytes))
          items.push(itemOf(formats, Math.floor(mtimeMs) - items.length * 1000, tabTag));
      } catch (error) {
        if (!(error instanceof HubError)) throw error;
        yield error;
      }
      yield* items.reverse();
    }
  }
}

function clipboardTab(path: string): string {
  const settings = join(dirname(path), 'copyq.conf');
  const text = existsSync(settings) ? readFileSync(settings, 'utf8') : '';
  return /^clipboard_tab="?([^"\r\n]+)/m.exec(text)?.[1] ?? '&clipboard';
}

function tabsOf(path: string): Tab[] {
  const data = readFileSync(path);
  const encodedName = tabFileName.exec(basename(path))?.[1];
  if (encodedName !== undefined)
    return [
      {
        name: Buffer.from(encodedName.replaceAll('-', '/'), 'base64').toString(),
        stream: () => tabStream(data),
      },
    ];
  const stream = qtStream(data);
  const version = Number(stream.bytes().toString().slice('CopyQ v'.length));
  if (version <= 2) return [{ name: stream.string(), stream: () => stream }];
  if (version > 4) throw encrypted();
  const header = stream.map();
  const maps = version === 3 && Array.isArray(header.tabs) ? header.tabs : [];
  while (!stream.isAtEnd()) maps.push(stream.map());
  return maps.map(({ name, data: bytes }) => {
    if (typeof name !== 'string' || !Buffer.isBuffer(bytes)) throw damagedStream();
    return { name, stream: () => qtStream(bytes) };
  });
}

/** A tab that a plugin stores starts with the plugin's name in UTF-16, not with the number of items. */
function tabStream(data: Buffer): QtStream {
  const header = data.toString('latin1', 4, 40).replaceAll('\0', '');
  if (header.startsWith('CopyQ_encrypted')) throw encrypted();
  if (header.startsWith('CopyQ_'))
    throw new HubError(
      'unsupported',
      'A tab is synchronised with a folder. Export it from CopyQ, and import that file.',
    );
  return qtStream(data.length > 0 ? data : Buffer.alloc(4));
}

function* formatsIn(stream: QtStream, maxBytes: number): Generator<Map<string, () => Buffer>> {
  for (let items = stream.int(); items > 0; items--) {
    const version = stream.int();
    if (version === encryptedVersion) throw encrypted();
    if (version !== currentVersion) throw damagedStream();
    const formats = new Map<string, () => Buffer>();
    for (let left = stream.int(); left > 0; left--) {
      const [packed, isCompressed, bytes] = [stream.string(), stream.bool(), stream.bytes()];
      const name = (prefixes[Number.parseInt(packed.charAt(0), 16)] ?? '') + packed.slice(1);
      if (name.startsWith('FILE:'))
        formats.set(name.slice('FILE:'.length), () => dataFile(bytes.toString(), maxBytes));
      else formats.set(name, () => (isCompressed ? uncompressed(bytes, maxBytes) : bytes));
    }
    yield formats;
  }
}

/** CopyQ keeps a large format in a file named by its hash. No other file is read. */
function dataFile(path: string, maxBytes: number): Buffer {
  const stats = /(?:[\\/][\da-f]{16}){4}\.dat$/.test(path)
    ? statSync(path, { throwIfNoEntry: false })
    : undefined;
  if (!stats?.isFile())
    throw new HubError(
      'not_found',
      'Its data file is not on this computer. Export the tabs from CopyQ, and import that file.',
    );
  if (stats.size > maxBytes) throw new HubError('too_large', 'It is larger than the limit for one copy.');
  return readFileSync(path);
}

function uncompressed(bytes: Buffer, maxBytes: number): Buffer {
  try {
    return inflateSync(bytes.subarray(4), { maxOutputLength: maxBytes });
  } catch {
    throw damagedStream();
  }
}

function itemOf(formats: Map<string, () => Buffer>, fallbackTime: number, tabTag: string | undefined): Item {
  function note(name: string): string {
    try {
      return (
        formats
          .get(own + name)?.()
          .toString() ?? ''
      );
    } catch {
      // A long note may be in a data file that is gone, which is no reason to lose the item.
      return '';
    }
  }
  // CopyQ's "Store Copy Time" command writes the time, and repeats it as a tag.
  const time = note('user-copy-time');
  const tags = note('tags')
    .split(',')
    .filter((tag) => !time || !tag.includes(time));
  const read = readerOf(formats);
  return {
    at: Date.parse(time.replace(' ', 'T')) || fallbackTime,
    pinned: formats.has(`${own}item-pinned`) || tabTag !== undefined,
    tags: tabTag ? [...tags, tabTag] : tags,
    title: note('item-notes'),
    async offer() {
      if (formats.has(`${own}encrypted`)) throw encrypted();
      const fetch = async (type: string, limit: number): Promise<{ data: Buffer } | undefined> => {
        const data = await read(type, limit);
        return data && { data };
      };
      const origin = { appNames: [], windowTitle: note('owner-window-title') };
      const offer = await mimeOffer([...formats.keys()], fetch, Promise.resolve(origin));
      return { ...offer, concealed: offer.concealed || formats.has(`${own}secret`) };
    },
  };
}

function encrypted(): HubError {
  return new HubError(
    'encrypted',
    'CopyQ has encrypted it. Export the tabs from CopyQ without a password, and import that file.',
  );
}
