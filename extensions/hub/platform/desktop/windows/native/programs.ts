// Finds out which program a window belongs to, and whether it responds.
import { win32 } from 'node:path';
import koffi from 'koffi';
import { type Origin, unknownSource } from '#core/clips/source.ts';
import type { Pointer } from '../../native/memory.ts';
import { kernel32, lastError, user32, wideText } from './libraries.ts';

const limitedQuery = 0x1000;
const [abortIfHung, answerMs, timedOut] = [2, 2000, 1460];

const version = koffi.load('version.dll');
export const foregroundWindow: () => Pointer = user32.func('void *GetForegroundWindow()');
const windowProcess = user32.func('uint32 GetWindowThreadProcessId(void *window, uint32 *pid)');
const windowText = user32.func('int GetWindowTextW(void *window, void *text, int room)');
const sendMessage = user32.func(
  'intptr_t SendMessageTimeoutW(void *window, uint32 message, uintptr_t w, intptr_t l, uint32 flags, uint32 ms, void *result)',
);
const openProcess = kernel32.func('void *OpenProcess(uint32 access, int inherit, uint32 pid)');
const imageName = kernel32.func(
  'int QueryFullProcessImageNameW(void *process, uint32 flags, void *name, uint32 *length)',
);
const closeHandle = kernel32.func('int CloseHandle(void *handle)');
const versionSize = version.func('uint32 GetFileVersionInfoSizeW(str16 path, void *unused)');
const versionInfo = version.func(
  'int GetFileVersionInfoW(str16 path, uint32 unused, uint32 size, void *data)',
);

function pidOf(window: Pointer): number {
  const pid = new Uint32Array(1);
  windowProcess(window, pid);
  return pid[0] ?? 0;
}

export function titleOf(window: Pointer): string {
  return wideText((text, room) => windowText(window, text, room));
}

function executableOf(window: Pointer): string {
  const handle: Pointer = openProcess(limitedQuery, 0, pidOf(window));
  if (!handle) return '';
  const path = wideText((name, room) => {
    const length = Uint32Array.of(room);
    return imageName(handle, 0, name, length) ? (length[0] ?? 0) : 0;
  });
  closeHandle(handle);
  return path;
}

export function programOf(window: Pointer): string {
  return win32.parse(executableOf(window)).name;
}

/**
 * Returns the name that Task Manager shows, such as "Google Chrome", from the executable's version resource.
 */
function descriptionOf(path: string): string {
  const data = Buffer.alloc(versionSize(path, null));
  if (data.length === 0 || !versionInfo(path, 0, data.length, data)) return '';
  return /[^\0].FileDescription\0{1,2}([^\0]+)/s.exec(data.toString('utf16le'))?.[1]?.trim() ?? '';
}

function namesOf(window: Pointer): string[] {
  const path = window ? executableOf(window) : '';
  return path ? [descriptionOf(path), win32.parse(path).name].filter(Boolean) : [];
}

/**
 * The clipboard's owner is usually a hidden window. The foreground window's title is used only if it belongs
 * to the same program.
 */
export function originOf(owner: Pointer): Origin {
  const [appNames, foreground] = [namesOf(owner), foregroundWindow()];
  // 1Password copies without an owner, so the app in front must still be tested for exclusion.
  if (appNames.length === 0) return { appNames: [unknownSource.app, ...namesOf(foreground)] };
  return { appNames, windowTitle: pidOf(foreground) === pidOf(owner) ? titleOf(foreground) : undefined };
}

/**
 * Only a timeout counts as hung. The call fails at once for a window that is gone or belongs to an elevated
 * program.
 */
export function isResponsive(window: Pointer): boolean {
  const asked = performance.now();
  if (!window || sendMessage(window, 0, 0, 0, abortIfHung, answerMs, null)) return true;
  return lastError() !== timedOut && performance.now() - asked < answerMs;
}

/** Resolves when the focused app has processed its pending messages, or after two seconds. */
export function foregroundResponsive(): Promise<void> {
  return new Promise((resolve) =>
    sendMessage.async(foregroundWindow(), 0, 0, 0, abortIfHung, answerMs, null, () => resolve()),
  );
}
