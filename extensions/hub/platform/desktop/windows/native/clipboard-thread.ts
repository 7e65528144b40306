// A read blocks while the owner renders the format, so reads run on a different thread from the hotkeys.
import { getEnvironmentData, parentPort } from 'node:worker_threads';
import { memoryAt, type Pointer } from '../../native/memory.ts';
import type { Format, NativeClipboard } from '../../native/native-clipboard.ts';
import { emit, handleRequest } from '../../native/thread.ts';
import { kernel32, user32, wideText } from './libraries.ts';
import { isResponsive, originOf } from './programs.ts';

const standardFormats: Record<string, number> = { CF_DIB: 8, CF_UNICODETEXT: 13, CF_HDROP: 15, CF_DIBV5: 17 };
const moveable = 2;

const open = user32.func('int OpenClipboard(void *window)');
const close = user32.func('int CloseClipboard()');
const empty = user32.func('int EmptyClipboard()');
const sequence = user32.func('uint32 GetClipboardSequenceNumber()');
const owner = user32.func('void *GetClipboardOwner()');
const listFormats = user32.func(
  'int GetUpdatedClipboardFormats(uint32 *formats, uint32 room, uint32 *count)',
);
const formatName = user32.func('int GetClipboardFormatNameW(uint32 format, void *name, int room)');
const registerFormat = user32.func('uint32 RegisterClipboardFormatW(str16 name)');
const getData = user32.func('void *GetClipboardData(uint32 format)');
const setData = user32.func('void *SetClipboardData(uint32 format, void *memory)');
const allocate = kernel32.func('void *GlobalAlloc(uint32 flags, size_t bytes)');
const free = kernel32.func('void *GlobalFree(void *memory)');
const sizeOf = kernel32.func('size_t GlobalSize(void *memory)');
const lock = kernel32.func('void *GlobalLock(void *memory)');
const unlock = kernel32.func('int GlobalUnlock(void *memory)');

// The clipboard's owner must answer window messages, and only the message thread's window does.
const ownWindow = getEnvironmentData('window') as bigint;

function idOf(name: string): number {
  return standardFormats[name] ?? registerFormat(name);
}

function nameOf(id: number): string {
  return (
    Object.keys(standardFormats).find((name) => standardFormats[name] === id) ??
    wideText((name, room) => formatName(id, name, room))
  );
}

function whileOpen<Value>(task: () => Value): Value | 'busy' {
  if (!open(ownWindow)) return 'busy';
  try {
    return task();
  } finally {
    close();
  }
}

function put({ name, bytes }: Format): void {
  const memory: Pointer = allocate(moveable, bytes.length);
  if (!memory) return;
  memoryAt(lock(memory), bytes.length).set(bytes);
  unlock(memory);
  // The system takes ownership of the memory only if the call succeeds.
  if (!setData(idOf(name), memory)) free(memory);
}

const nativeClipboard: NativeClipboard = {
  // Listing does not open the clipboard, because that could make the owner's next call fail.
  list() {
    const revision = String(sequence());
    const [ids, count] = [new Uint32Array(1024), new Uint32Array(1)];
    listFormats(ids, ids.length, count);
    const window: Pointer = owner();
    const isOwn = window === ownWindow;
    return {
      revision,
      formats: [...ids.subarray(0, count[0])].map(nameOf),
      isOwn,
      origin: originOf(window),
    };
  },
  read(revision, format, limit) {
    // Waiting for a hung owner would lock every program out of the clipboard for half a minute.
    if (!isResponsive(owner())) return 'unresponsive';
    return whileOpen(() => {
      if (String(sequence()) !== revision) return 'superseded';
      const memory: Pointer = getData(idOf(format));
      const size = memory ? Number(sizeOf(memory)) : 0;
      if (size > limit) return 'too_large';
      const address: Pointer = size > 0 ? lock(memory) : null;
      const bytes = address ? memoryAt(address, size).slice() : undefined;
      if (address) unlock(memory);
      return { revision: String(sequence()), bytes };
    });
  },
  write: (formats) =>
    whileOpen(() => {
      empty();
      for (const format of formats) put(format);
      return 'written' as const;
    }),
};

parentPort?.on('message', (request) => handleRequest(nativeClipboard, request));
emit('ready');
