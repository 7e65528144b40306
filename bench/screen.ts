import { setTimeout as sleep } from 'node:timers/promises';
import { request } from '../extensions/hub/platform/desktop/x11/connection.ts';
import { connectDisplay } from '../tests/support/x11.ts';

const zPixmap = 2;
const keysyms = { Super: 0xffeb, Shift: 0xffe1, Enter: 0xff0d };

/** Reads pixels and presses keys from this process, so that timings include no helper program's start-up. */
export async function watchScreen(desktop) {
  const display = await connectDisplay(desktop);
  const { client } = display;
  const { root } = display.screen[0];
  const test = await request((done) => client.require('xtest', done));
  const first = display.min_keycode;
  const keys = await request((done) =>
    client.GetKeyboardMapping(first, display.max_keycode - first + 1, done),
  );
  const read = async (area) =>
    (await request((done) => client.GetImage(zPixmap, root, ...area, 0xffffffff, done))).data;

  /**
   * Returns the milliseconds from the start of `act` until the area's pixels pass `holds`, or undefined on
   * timeout.
   */
  async function timeUntil(area, act, holds, timeoutMs) {
    const before = await read(area);
    const started = performance.now();
    await act();
    for (; performance.now() - started < timeoutMs; await sleep(timeoutMs > 1000 ? 10 : 2))
      if (holds(await read(area), before)) return performance.now() - started;
    return undefined;
  }

  return {
    /** Presses letters and named keys together. */
    press(...names) {
      const keycodes = names.map(
        (name) => first + keys.findIndex(([keysym]) => keysym === (keysyms[name] ?? name.charCodeAt(0))),
      );
      for (const keycode of keycodes) test.FakeInput(test.KeyPress, keycode, 0, root, 0, 0);
      for (const keycode of keycodes.reverse()) test.FakeInput(test.KeyRelease, keycode, 0, root, 0, 0);
    },
    timeToChange: (area, act) => timeUntil(area, act, (pixels, before) => !pixels.equals(before), 1000),
    timeToColour: (area, colour, act, timeoutMs = 10_000) =>
      timeUntil(area, act, (pixels) => pixels.includes(Buffer.from(colour, 'hex').reverse()), timeoutMs),
  };
}
