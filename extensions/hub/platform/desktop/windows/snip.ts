import { setTimeout as sleep } from 'node:timers/promises';
import type { Picture } from '#core/clips/clip.ts';
import { cancelled, HubError } from '#core/errors.ts';
import type { Contents, Read } from '../native/board.ts';
import { readPicture } from './formats/dialect.ts';
import { foregroundWindow, programOf } from './native/programs.ts';
import { runShellJob } from './shell/client.ts';

const snippingTools = /^(?:ScreenClippingHost|SnippingTool|ScreenSketch)$/i;
const [startMs, afterCloseMs, pollMs] = [20_000, 1500, 50];
const maxBytes = 512 * 1024 * 1024;

/** The system's tool answers only by copying the picture. If it closes without one, the user has backed out. */
export async function snip(
  list: () => Promise<Contents>,
  readerOf: (contents: Contents) => Read,
  signal: AbortSignal,
): Promise<Picture> {
  let { revision } = await list();
  if (!(await runShellJob('open', ['ms-screenclip:'], signal)))
    throw new HubError('no_desktop', 'The Snipping Tool did not start. Install it from the Microsoft Store.');
  for (
    let deadline = performance.now() + startMs;
    !signal.aborted && performance.now() < deadline;
    await sleep(pollMs)
  ) {
    if (snippingTools.test(programOf(foregroundWindow()))) deadline = performance.now() + afterCloseMs;
    const contents = await list();
    if (contents.revision === revision) continue;
    revision = contents.revision;
    // A read that fails has met the tool's next step, which is another revision.
    const picture = await readPicture(readerOf(contents), maxBytes).catch(() => undefined);
    if (picture) return picture;
  }
  throw cancelled();
}
