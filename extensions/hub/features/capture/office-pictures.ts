import { constants } from 'node:fs';
import { open, realpath } from 'node:fs/promises';
import { pathFromFileUri } from '#core/clips/file-uri.ts';
import { sniffPicture } from '#core/clips/picture.ts';

// Word writes a Windows path with its backslashes.
const fileSource = /(?<=\ssrc=")file:\/\/[^"<>]{1,1000}(?=")/gi;
// The folders that LibreOffice and Word make for a copy's pictures.
const officePicture = /[\\/](?:lu\w+\.tmp[\\/]lu[\w.-]+|msohtmlclip\d*[\\/]\d+[\\/]clip_image\d+\.\w+)$/;

/**
 * Word processors leave a copy's pictures in temporary files, which go with the next copy. This puts them into the
 * markup, as far as they fit in `room` characters. No other file is read, since any page can write markup.
 */
export async function embedOfficePictures(html: string, room: number): Promise<string> {
  const embedded = new Map<string, string>();
  let left = room;
  for (const [source] of html.matchAll(fileSource)) {
    const address = embedded.get(source) ?? (await dataAddressOf(source, left * 0.75).catch(() => undefined));
    if (!address) continue;
    left -= address.length;
    if (left >= 0) embedded.set(source, address);
    else embedded.delete(source);
  }
  return embedded.size === 0 ? html : html.replace(fileSource, (source) => embedded.get(source) ?? source);
}

async function dataAddressOf(source: string, maxBytes: number): Promise<string | undefined> {
  // A path on another host would be a request to it.
  const path =
    /^file:\/\/\/(?![\\/]{2})/i.test(source) &&
    pathFromFileUri(source.replaceAll('\\', '/').replace(':////', ':///'));
  if (!path || !officePicture.test(path) || !officePicture.test(await realpath(path))) return undefined;
  const file = await open(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  try {
    const stats = await file.stat();
    if (!stats.isFile() || stats.size > maxBytes) return undefined;
    const bytes = await file.readFile();
    const type = sniffPicture(bytes) ?? (path.endsWith('.svg') ? 'image/svg+xml' : undefined);
    return type && `data:${type};base64,${bytes.toString('base64')}`;
  } finally {
    await file.close();
  }
}
