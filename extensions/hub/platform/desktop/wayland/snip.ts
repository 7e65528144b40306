import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Picture } from '#core/clips/clip.ts';
import { pathFromFileUri } from '#core/clips/file-uri.ts';
import { sniffPicture } from '#core/clips/picture.ts';
import { cancelled, HubError } from '#core/errors.ts';
import type { Portal } from './portal/portal.ts';

const maxBytes = 512 * 1024 * 1024;

export async function snipWithGrim(signal: AbortSignal): Promise<Picture> {
  try {
    const selecting = promisify(execFile)('slurp', [], { signal });
    // slurp reads predefined boxes from standard input, and waits until that is closed.
    selecting.child.stdin?.end();
    const area = (await selecting).stdout.trim();
    const { stdout } = await promisify(execFile)('grim', ['-l', '2', '-g', area, '-'], {
      signal,
      encoding: 'buffer',
      maxBuffer: maxBytes,
    });
    return { mediaType: 'image/png', bytes: stdout };
  } catch (cause) {
    if (signal.aborted || /selection cancelled/.test(Object(cause).stderr)) throw cancelled();
    throw new HubError('no_desktop', 'The snip failed. Check that grim -g "$(slurp)" works in a terminal.', {
      cause,
    });
  }
}

/** KDE's portal cannot select a region. When the user backs out, Spectacle writes no file. */
export async function snipWithSpectacle(signal: AbortSignal): Promise<Picture> {
  const folder = await mkdtemp(join(process.env.XDG_RUNTIME_DIR ?? tmpdir(), 'smrthub-snip-'));
  const file = join(folder, 'snip.png');
  try {
    const options = ['--new-instance', '--background', '--nonotify', '--region', '--output', file];
    await promisify(execFile)('spectacle', options, { signal });
    return { mediaType: 'image/png', bytes: await readFile(file) };
  } catch (cause) {
    if (signal.aborted || Object(cause).path === file) throw cancelled();
    throw new HubError(
      'no_desktop',
      'The snip failed. Check that "spectacle --region" works in a terminal.',
      { cause },
    );
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export async function snipWithPortal(portal: Portal, signal: AbortSignal): Promise<Picture> {
  const askedAt = Date.now();
  const { uri } = await portal.request(
    { name: 'Screenshot', member: 'Screenshot', signature: 's', body: [''], options: { interactive: true } },
    signal,
  );
  const path = pathFromFileUri(String(uri)) ?? '';
  const bytes = await readFile(path).catch(() => Buffer.alloc(0));
  const mediaType = sniffPicture(bytes);
  if (!mediaType)
    throw new HubError('no_desktop', "The desktop's screenshot tool gave no picture. Try again.");
  // The portal's new file is deleted, or snips would pile up in the user's pictures. File times can lag the
  // clock slightly.
  if ((await stat(path)).mtimeMs > askedAt - 1000) await rm(path).catch(() => {});
  return { mediaType, bytes };
}
