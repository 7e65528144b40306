import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, readFile, stat } from 'node:fs/promises';
import { type PictureType, sniffPicture } from '#core/clips/picture.ts';
import type { SavedFile } from '#core/entries.ts';
import { isEncodedText } from './encoded-text.ts';
import { decodeText } from './text-file.ts';

const headBytes = 8192;

export async function describeFile(path: string): Promise<SavedFile> {
  if ((await stat(path)).isDirectory()) return { path };
  const hash = createHash('sha256');
  let bytes = 0;
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) {
    hash.update(chunk);
    bytes += chunk.length;
  }
  return { path, bytes, sha256: hash.digest('hex') };
}

/** Reads a file's text for search. The text is empty for a folder, a file that needs extraction, or one over `maxBytes`. */
export async function readForIndex(
  path: string,
  maxBytes: number,
): Promise<{ text: string; pictureType?: PictureType }> {
  const stats = await stat(path);
  if (!stats.isFile()) return { text: '' };
  const head = await readHead(path);
  if (stats.size > maxBytes || !indexContent(head, path).text)
    return { text: '', pictureType: sniffPicture(head) };
  return indexContent(await readFile(path), path);
}

/** The same for a file that has been read. */
export function indexContent(bytes: Buffer, path: string): { text: string; pictureType?: PictureType } {
  const pictureType = sniffPicture(bytes.subarray(0, headBytes));
  return {
    text: pictureType || isPdf(bytes) || isEncodedText(bytes, path) ? '' : (decodeText(bytes) ?? ''),
    pictureType,
  };
}

export async function readHead(path: string): Promise<Buffer> {
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(headBytes)).finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}

/** The PDF standard allows the header anywhere in the first kilobyte. */
export function isPdf(head: Buffer): boolean {
  return /(?:^|[\r\n\0\xbf])%PDF-\d/.test(head.toString('latin1', 0, 1024));
}
