import { setMaxListeners } from 'node:events';
import type { PictureLimits } from '../jobs.ts';
import { download } from './download.ts';
import { type ShownPicture, shownPicture } from './picture-content.ts';

export interface WantedPicture {
  /** The addresses to try, best first. */
  sources: string[];
  pageHost: string;
}

const downloadsAtOnce = 6;
const sourcesTried = 6;
const maxTotalBytes = 256 * 1024 * 1024;
const accept = 'image/webp,image/png,image/jpeg,image/gif,image/svg+xml,image/*;q=0.8';

/**
 * Returns the pictures in the order of `wanted`, with undefined for each that could not be obtained within
 * the limits.
 */
export async function gatherPictures(
  wanted: WantedPicture[],
  limits: PictureLimits,
): Promise<(ShownPicture | undefined)[]> {
  const deadline = AbortSignal.timeout(Math.ceil(limits.timeoutSeconds * 1000));
  setMaxListeners(0, deadline);
  const started = new Map<string, Promise<ShownPicture | undefined>>();
  let totalBytes = 0;

  async function bytesAt(source: string, pageHost: string): Promise<Uint8Array | undefined> {
    if (source.startsWith('data:')) return decodeData(source);
    if (!limits.download || deadline.aborted) return undefined;
    const rules = { pageHost, accept, maxBytes: limits.maxBytes, deadline };
    return (await download(source, rules).catch(() => undefined))?.bytes;
  }

  async function obtain({ sources, pageHost }: WantedPicture): Promise<ShownPicture | undefined> {
    for (const source of sources.slice(0, sourcesTried)) {
      const bytes = totalBytes < maxTotalBytes ? await bytesAt(source, pageHost) : undefined;
      const picture = bytes && bytes.length <= limits.maxBytes ? await shownPicture(bytes) : undefined;
      totalBytes += picture?.bytes.length ?? 0;
      if (picture) return picture;
    }
    return undefined;
  }

  const results = Array<ShownPicture | undefined>(wanted.length);
  const queue = wanted.entries();
  async function work(): Promise<void> {
    for (const [index, picture] of queue) {
      const key = [picture.pageHost, ...picture.sources].join(' ');
      if (!started.has(key) && started.size < limits.maxCount) started.set(key, obtain(picture));
      results[index] = await started.get(key);
    }
  }
  await Promise.all(Array.from({ length: downloadsAtOnce }, work));
  return results;
}

function decodeData(uri: string): Uint8Array {
  const comma = uri.indexOf(',');
  const unescaped = Buffer.from(uri.slice(comma + 1))
    .toString('latin1')
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Buffer.from(unescaped, /;\s*base64$/i.test(uri.slice(0, comma)) ? 'base64' : 'latin1');
}
