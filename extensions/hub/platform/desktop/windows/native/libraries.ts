import koffi from 'koffi';

export const user32 = koffi.load('user32.dll');
export const kernel32 = koffi.load('kernel32.dll');

export const lastError: () => number = kernel32.func('uint32 GetLastError()');
export const postMessage = user32.func(
  'int PostMessageW(void *window, uint32 message, uintptr_t w, intptr_t l)',
);
const createWindow = user32.func(
  'void *CreateWindowExW(uint32 extended, str16 type, str16 title, uint32 style, int x, int y, int width, int height, intptr_t parent, void *menu, void *instance, void *data)',
);

export const messages = { quit: 0x12, hotkey: 0x312, clipboardUpdate: 0x31d, wake: 0x8000 };

/** Creates a hidden window of a built-in class, so that it needs no window procedure of ours. */
export function createHiddenWindow(kind: 'messages-only' | 'top-level'): bigint {
  const messageParent = -3;
  return createWindow(
    0,
    'STATIC',
    null,
    0,
    0,
    0,
    0,
    0,
    kind === 'messages-only' ? messageParent : 0,
    null,
    null,
    null,
  );
}

/** Wraps a call that fills a buffer with UTF-16 and returns its length. */
export function wideText(fill: (buffer: Buffer, characters: number) => number): string {
  const buffer = Buffer.alloc(2048);
  return buffer.toString('utf16le', 0, fill(buffer, buffer.length / 2) * 2);
}
