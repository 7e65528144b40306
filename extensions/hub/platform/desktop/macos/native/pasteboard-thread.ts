// NSPasteboard sends no events, and a read blocks on the owner, so this thread polls the change count.
import { parentPort } from 'node:worker_threads';
import type { Origin } from '#core/clips/source.ts';
import { memoryAt, type Pointer } from '../../native/memory.ts';
import type { ClipboardSnapshot, Format, NativeClipboard } from '../../native/native-clipboard.ts';
import { emit, handleRequest } from '../../native/thread.ts';
import { fileType } from '../codec.ts';
import { chooseOrigin, frontAppName } from '../front-app.ts';
import { appWindows, bundleIdOf } from './apps.ts';
import { classNamed, flag, integer, itemsOf, nsString, object, textOf, withAutoreleasePool } from './objc.ts';

export type PasteboardEvent = 'ready' | 'changed';

const pollMs = 150;
let ownCount: number | undefined;
let listed: ClipboardSnapshot | undefined;

const pasteboard = (): Pointer => object(classNamed('NSPasteboard'), 'generalPasteboard');
const changeCount = (): number => integer(pasteboard(), 'changeCount');
const types = (): string[] => itemsOf(object(pasteboard(), 'types')).map(textOf);
// The types are part of the revision, because the count does not rise when an app adds one, such as the
// marker for secrets.
const revisionNow = (): string => String([changeCount(), ...types()]);

/** Finder names a file by its number on the volume, which only NSURL can turn into a path. */
function fileAddresses(): Uint8Array {
  const addresses = itemsOf(object(pasteboard(), 'pasteboardItems')).map((item) => {
    const given = object(item, 'stringForType:', nsString(fileType));
    return given
      ? textOf(
          object(
            object(object(classNamed('NSURL'), 'URLWithString:', given), 'filePathURL'),
            'absoluteString',
          ),
        )
      : '';
  });
  return new TextEncoder().encode(addresses.join('\n'));
}

function itemOf(formats: Format[]): Pointer {
  const item = object(object(classNamed('NSPasteboardItem'), 'new'), 'autorelease');
  for (const { name, bytes } of formats)
    flag(
      item,
      'setData:forType:',
      object(classNamed('NSData'), 'dataWithBytes:length:', bytes, bytes.length),
      nsString(name),
    );
  return item;
}

function currentOrigin(): Origin {
  const [front] = appWindows();
  const appNames = front ? [front.app, bundleIdOf(front.pid)].filter(Boolean) : [];
  return chooseOrigin(frontAppName(), { appNames, windowTitle: front?.title });
}

const nativeClipboard: NativeClipboard = {
  list() {
    const revision = revisionNow();
    if (listed?.revision !== revision)
      listed = { revision, formats: types(), isOwn: changeCount() === ownCount, origin: currentOrigin() };
    return listed;
  },
  read(revision, format, limit) {
    const data = format === fileType ? null : object(pasteboard(), 'dataForType:', nsString(format));
    const length = integer(data, 'length');
    if (length > limit) return 'too_large';
    const bytes = format === fileType ? fileAddresses() : memoryAt(object(data, 'bytes'), length).slice();
    return revisionNow() === revision ? { revision, bytes } : 'superseded';
  },
  write(formats) {
    const items = object(classNamed('NSMutableArray'), 'array');
    for (const group of Map.groupBy(formats, ({ item }) => item).values())
      object(items, 'addObject:', itemOf(group));
    ownCount = integer(pasteboard(), 'clearContents');
    return flag(pasteboard(), 'writeObjects:', items) ? 'written' : 'busy';
  },
};

let seen = withAutoreleasePool(revisionNow);
setInterval(() => {
  const previous = seen;
  seen = withAutoreleasePool(revisionNow);
  if (seen !== previous) emit<PasteboardEvent>('changed');
}, pollMs);
parentPort?.on('message', (request) => withAutoreleasePool(() => handleRequest(nativeClipboard, request)));
emit<PasteboardEvent>('ready');
