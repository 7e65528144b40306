import { setTimeout as sleep } from 'node:timers/promises';
import type { Picture } from '#core/clips/clip.ts';
import { cancelled, HubError } from '#core/errors.ts';
import type { Check } from '#core/protocol/state.ts';
import type { ClipboardSnapshot, ReadFormat } from '../native/native-clipboard.ts';
import { readPicture } from './formats/codec.ts';
import { foregroundWindow, programOf } from './native/programs.ts';
import { hasProtocolHandler } from './native/protocols.ts';
import { runShellJob } from './shell/client.ts';

const scheme = 'ms-screenclip';
const snippingTools = /^(?:ScreenClippingHost|SnippingTool|ScreenSketch)$/i;
const [startMs, afterCloseMs, pollMs] = [20_000, 1500, 50];
const maxBytes = 512 * 1024 * 1024;

export function snipCheck(): Check {
  if (hasProtocolHandler(scheme)) return { name: 'snip', status: 'ok', detail: 'Through the Snipping Tool.' };
  return {
    name: 'snip',
    status: 'warning',
    detail: 'The Snipping Tool is not installed.',
    fix: 'Install it from the Microsoft Store.',
  };
}

/**
 * The Snipping Tool returns its picture only through the clipboard. If it closes without copying one, the
 * user cancelled.
 */
export async function snip(
  list: () => Promise<ClipboardSnapshot>,
  readerOf: (contents: ClipboardSnapshot) => ReadFormat,
  signal: AbortSignal,
): Promise<Picture> {
  let { revision } = await list();
  if (!(await runShellJob('open', [`${scheme}:`], signal)))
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
    // A read fails if the tool is still writing. The next poll sees that as a new revision.
    const picture = await readPicture(readerOf(contents), maxBytes).catch(() => undefined);
    if (picture) return picture;
  }
  throw cancelled();
}
