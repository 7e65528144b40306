import type { AppFormat } from '#core/clips/clip.ts';
import type { OfferedFormat } from '#core/clips/offer.ts';
import { hasCode } from '#core/errors.ts';

// An app draws each format on request, and is frozen meanwhile.
const maxReadingMs = 2000;

/** Reads an app's own formats in its order of preference, leaving out any that no longer fits. Never fails. */
export async function readAppFormats(offered: OfferedFormat[], maxBytes: number): Promise<AppFormat[]> {
  const deadline = performance.now() + maxReadingMs;
  const formats: AppFormat[] = [];
  let room = maxBytes;
  for (const { name, read } of offered) {
    if (room <= 0 || performance.now() > deadline) break;
    try {
      const bytes = await read(room);
      if (!bytes?.length) continue;
      formats.push({ name, bytes });
      room -= bytes.length;
    } catch (error) {
      // Anything else means that the app has gone, does not answer, or has made a newer copy.
      if (!hasCode(error, 'too_large')) break;
    }
  }
  return formats;
}
