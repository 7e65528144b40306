import { setTimeout as sleep } from 'node:timers/promises';
import type { XEvent } from 'x11';
import type { Picture } from '#core/clips/clip.ts';
import type { Box } from '#core/documents/document.ts';
import { cancelled, HubError } from '#core/errors.ts';
import { type Connection, request } from './connection.ts';
import { type FrozenScreen, freezeScreen } from './frozen-screen.ts';
import type { Keymap } from './keymap.ts';
import { readPixmap } from './screen-image.ts';

const [asynchronous, now, granted] = [1, 0, 0];
const [leftButton, rightButton] = [1, 3];
const pressReleaseAndMotion = 0b100_1100;
const crosshairGlyph = 34;
const grabWaitMs = 2000;
// A smaller selection counts as a click, and the user may drag again.
const minSide = 3;

export async function snip(x: Connection, keymap: Keymap, signal: AbortSignal): Promise<Picture> {
  const { client } = x;
  const cursor = createCrosshair(x);
  // Events are collected from the start, because a quick user is already dragging while the screen freezes.
  const early: XEvent[] = [];
  const stopCollecting = x.onEvent((event) => early.push(event));
  let screen: FrozenScreen | undefined;
  const release = (): void => {
    client.UngrabPointer(now);
    client.UngrabKeyboard(now);
  };
  try {
    await grab(x, x.root, cursor, signal);
    screen = await freezeScreen(x);
    // The grab moves to the overlay, because keys reported on the root window would trigger hotkeys.
    await grab(x, screen.window, cursor, signal);
    stopCollecting();
    const box = await select(x, screen, early, keymap.keycodeOf('Escape'), signal);
    release();
    screen.hide();
    return { mediaType: 'image/png', bytes: await readPixmap(x, screen.pixmap, box) };
  } finally {
    stopCollecting();
    release();
    screen?.free();
    client.FreeCursor(cursor);
  }
}

function createCrosshair({ client }: Connection): number {
  const [font, cursor] = [client.AllocID(), client.AllocID()];
  const [black, white] = [0, 0xffff].map((level) => ({ R: level, G: level, B: level }));
  client.OpenFont(font, 'cursor');
  client.CreateGlyphCursor(cursor, font, font, crosshairGlyph, crosshairGlyph + 1, black, white);
  client.CloseFont(font);
  return cursor;
}

/** Retries, because the menu or shortcut that started the snip may still hold its own grab. */
async function grab(
  { client }: Connection,
  window: number,
  cursor: number,
  signal: AbortSignal,
): Promise<void> {
  for (const deadline = performance.now() + grabWaitMs; performance.now() < deadline; ) {
    const answers = await Promise.all([
      request<number>((done) =>
        client.GrabPointer(
          window,
          0,
          pressReleaseAndMotion,
          asynchronous,
          asynchronous,
          0,
          cursor,
          now,
          done,
        ),
      ),
      request<number>((done) => client.GrabKeyboard(window, 0, now, asynchronous, asynchronous, done)),
    ]);
    if (answers.every((answer) => answer === granted)) return;
    await sleep(25, undefined, { signal });
  }
  throw new HubError(
    'busy',
    'Another program holds the mouse or the keyboard. Close its menu and try again.',
  );
}

function select(
  x: Connection,
  screen: FrozenScreen,
  early: XEvent[],
  escapeKey: number | undefined,
  signal: AbortSignal,
): Promise<Box> {
  const { promise, resolve, reject } = Promise.withResolvers<Box>();
  const cancel = (): void => reject(cancelled());
  let anchor: XEvent | undefined;

  function handle(event: XEvent): void {
    const { name, keycode: code } = event;
    // A right click cancels on release, so that the window beneath does not receive half of it.
    if ((name === 'KeyPress' && code === escapeKey) || (name === 'ButtonRelease' && code === rightButton))
      cancel();
    else if (name === 'ButtonPress' && code === leftButton) anchor = event;
    else if (anchor && name === 'MotionNotify') screen.highlight(boxBetween(anchor, event, screen));
    else if (anchor && name === 'ButtonRelease' && code === leftButton) {
      const box = boxBetween(anchor, event, screen);
      anchor = undefined;
      if (box.width >= minSide && box.height >= minSide) resolve(box);
    }
  }

  if (signal.aborted) cancel();
  signal.addEventListener('abort', cancel);
  const stop = x.onEvent(handle);
  for (const event of early) handle(event);
  return promise.finally(() => {
    stop();
    signal.removeEventListener('abort', cancel);
  });
}

function boxBetween(one: XEvent, other: XEvent, { width, height }: FrozenScreen): Box {
  // The pointer cannot pass the last pixel, which would otherwise never be selected.
  const span = (from: number, to: number, size: number): [number, number] => {
    const [start, end] = [Math.max(0, Math.min(from, to)), Math.max(from, to)];
    return [start, Math.max(0, (end >= size - 1 ? size : end) - start)];
  };
  const [[x, across], [y, down]] = [
    span(one.rootx, other.rootx, width),
    span(one.rooty, other.rooty, height),
  ];
  return { x, y, width: across, height: down };
}
