// The message loop that receives clipboard changes and hotkeys. It blocks in GetMessage, so the hub posts
// `wake` with each call.
import { parentPort, receiveMessageOnPort } from 'node:worker_threads';
import type { HotkeyState } from '#core/protocol/state.ts';
import { emit, handleRequest } from '../../native/thread.ts';
import { createHiddenWindow, lastError, messages, user32 } from './libraries.ts';

export type MessageEvent = { window: bigint } | { hotkey: number } | 'clipboard';
export type MessageApi = typeof api;

const alreadyRegistered = 1409;
// The size of the MSG structure and offsets within it, on 64-bit Windows.
const [messageBytes, typeAt, firstParameterAt] = [48, 8, 16];

const listen = user32.func('int AddClipboardFormatListener(void *window)');
const registerHotkey = user32.func('int RegisterHotKey(void *window, int id, uint32 modifiers, uint32 key)');
const unregisterHotkey = user32.func('int UnregisterHotKey(void *window, int id)');
const getMessage = user32.func('int GetMessageW(void *message, void *window, uint32 first, uint32 last)');
const dispatchMessage = user32.func('intptr_t DispatchMessageW(const void *message)');

const window = createHiddenWindow('messages-only');
let registered = 0;

const api = {
  registerHotkeys(hotkeys: [modifiers: number, key: number][]): HotkeyState['status'][] {
    while (registered > 0) unregisterHotkey(window, --registered);
    registered = hotkeys.length;
    return hotkeys.map(([modifiers, key], id) => {
      if (registerHotkey(window, id, modifiers, key)) return 'registered';
      return lastError() === alreadyRegistered ? 'taken' : 'unavailable';
    });
  },
};

if (!listen(window)) throw new Error(`its clipboard cannot be watched, error ${lastError()}`);
emit<MessageEvent>({ window });

const message = Buffer.alloc(messageBytes);
while (getMessage(message, null, 0, 0) > 0) {
  const type = message.readUInt32LE(typeAt);
  if (type === messages.clipboardUpdate) emit<MessageEvent>('clipboard');
  else if (type === messages.hotkey) emit<MessageEvent>({ hotkey: message.readInt32LE(firstParameterAt) });
  else if (type === messages.wake) {
    const request = parentPort && receiveMessageOnPort(parentPort);
    if (request) handleRequest(api, request.message);
  } else dispatchMessage(message);
}
