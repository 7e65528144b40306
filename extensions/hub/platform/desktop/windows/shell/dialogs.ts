import koffi from 'koffi';
import type { PickKind } from '../../desktop.ts';
import { activate } from '../native/focus.ts';
import { createHiddenWindow, user32 } from '../native/libraries.ts';
import { call, create, outPointer } from './com.ts';

const dialogMethods = { show: 3, setOptions: 9, setTitle: 17, results: 27 };
const [countItems, itemAt, displayName] = [7, 8, 5];
const options = { file: 0x1040, files: 0x1240, folder: 0x60 };
const [fileSystemPath, dismissed] = [0x80058000, 0x800704c7];
const [greyed, returnChoice] = [1, 0x100];

/** Without an owner that has the focus, a dialog opens behind the user's window and a menu never closes. */
function focusedOwner(): bigint {
  const window = createHiddenWindow('top-level');
  activate(window);
  return window;
}

/** Returns an empty list if the user cancels. */
export function pick(kind: PickKind, heading: string): string[] {
  const dialog = create('dc1c5a9c-e88a-4dde-a5a1-60f82a20aef7', 'd57c7288-d4ad-4768-be02-9d969532d960');
  call(dialog, dialogMethods.setOptions, options[kind]);
  call(dialog, dialogMethods.setTitle, heading);
  try {
    call(dialog, dialogMethods.show, focusedOwner());
  } catch (error) {
    if (Object(error).result === dismissed) return [];
    throw error;
  }
  const items = outPointer((slot) => call(dialog, dialogMethods.results, slot));
  const count = new Uint32Array(1);
  call(items, countItems, count);
  return Array.from({ length: count[0] ?? 0 }, (_, index) => {
    const item = outPointer((slot) => call(items, itemAt, index, slot));
    return koffi.decode.string16(outPointer((slot) => call(item, displayName, fileSystemPath, slot))) ?? '';
  });
}

/** Shows a menu at the pointer. Returns -1 if the user cancels. */
export function choose(question: string, choices: string[]): number {
  const append = user32.func('int AppendMenuW(void *menu, uint32 flags, uintptr_t id, str16 text)');
  const track = user32.func(
    'int TrackPopupMenu(void *menu, uint32 flags, int x, int y, int reserved, void *owner, void *unused)',
  );
  const menu = user32.func('void *CreatePopupMenu()')();
  append(menu, greyed, 0, question);
  for (const [index, choice] of choices.entries()) append(menu, 0, index + 1, choice);
  const pointer = new Int32Array(2);
  user32.func('int GetCursorPos(int32 *point)')(pointer);
  return track(menu, returnChoice, ...pointer, 0, focusedOwner(), null) - 1;
}

/** Returns whether a program opened the target. */
export function open(target: string): boolean {
  const execute = koffi
    .load('shell32.dll')
    .func(
      'intptr_t ShellExecuteW(void *owner, str16 verb, str16 target, str16 parameters, str16 folder, int show)',
    );
  const [normally, highestFailure] = [1, 32];
  return execute(null, null, target, null, null, normally) > highestFailure;
}
