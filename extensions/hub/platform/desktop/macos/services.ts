// What macOS offers through its own commands. Users' text reaches AppleScript as arguments, never as script.

import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Picture } from '#core/clips/clip.ts';
import { cancelled, HubError } from '#core/errors.ts';
import type { Notice } from '#core/protocol/state.ts';
import { outputOf } from '../../../base/process/programs.ts';
import type { PickKind } from '../desktop.ts';
import { parsePaths, pickHeading } from '../picking.ts';

const userCancelled = '(-128)';

async function appleScript(lines: string[], args: string[], signal?: AbortSignal): Promise<string> {
  const script = ['on run argv', ...lines, 'end run'].flatMap((line) => ['-e', line]);
  try {
    return (await promisify(execFile)('osascript', [...script, '--', ...args], { signal })).stdout.replace(
      /\n+$/,
      '',
    );
  } catch (cause) {
    if (signal?.aborted || String(Object(cause).stderr).includes(userCancelled)) throw cancelled();
    throw new HubError('no_desktop', 'osascript failed. Check that it runs in Terminal.', { cause });
  }
}

export function notify({ title, message }: Notice): void {
  // A failure is ignored, because the window shows the same notice.
  appleScript(['display notification (item 2 of argv) with title (item 1 of argv)'], [title, message]).catch(
    () => {},
  );
}

export async function pick(
  kind: PickKind,
  signal: AbortSignal,
  heading: string = pickHeading(kind),
): Promise<string[]> {
  const chosen =
    kind === 'files'
      ? '(choose file with prompt (item 1 of argv) with multiple selections allowed)'
      : `{choose ${kind} with prompt (item 1 of argv)}`;
  const lines = [
    'activate',
    'set found to ""',
    `repeat with one in ${chosen}`,
    'set found to found & POSIX path of one & linefeed',
    'end repeat',
    'return found',
  ];
  return parsePaths(await appleScript(lines, [heading], signal));
}

export async function choose(question: string, choices: string[], signal: AbortSignal): Promise<number> {
  const lines = ['activate', 'choose from list (rest of argv) with prompt (item 1 of argv)'];
  const choice = choices.indexOf(await appleScript(lines, [question, ...choices], signal));
  if (choice < 0) throw cancelled();
  return choice;
}

export async function open(target: string): Promise<void> {
  await outputOf('open', [target]).catch((cause: unknown) => {
    throw new HubError('no_desktop', 'No app opens this. Choose one with Get Info in Finder.', { cause });
  });
}

/** screencapture writes no file when the user cancels. */
export async function snip(signal: AbortSignal): Promise<Picture> {
  const folder = await mkdtemp(join(tmpdir(), 'smrthub-snip-'));
  const path = join(folder, 'snip.png');
  try {
    await promisify(execFile)('screencapture', ['-i', '-x', '-t', 'png', path], { signal });
    return { mediaType: 'image/png', bytes: await readFile(path) };
  } catch {
    throw cancelled();
  } finally {
    await rm(folder, { recursive: true });
  }
}
