import { readFile } from 'node:fs/promises';
import type { Clip, Content, TextContent } from '#core/clips/clip.ts';
import { sniffPicture } from '#core/clips/picture.ts';
import { findFileType } from '#core/detection/types.ts';
import { HubError } from '#core/errors.ts';
import type { Archive } from './archive.ts';
import { contentOf } from './entries.ts';
import { type EntryRow, presentFilesOf } from './rows.ts';

/** Returns an entry as a clip made now, with its source and its detected type. */
export async function clipOf(archive: Archive, row: EntryRow, plain = false): Promise<Clip> {
  const content = plain ? plainText(archive, row) : await storedContent(archive, row);
  const type = findFileType(row.fileType ?? '');
  const detection = type && {
    typeId: type.typeId,
    group: type.group,
    extension: type.extension,
    confidence: 1,
  };
  return { content, source: JSON.parse(row.source), at: Date.now(), detection };
}

/** Returns an entry's content as it was copied. */
export async function storedContent({ database, pictures }: Archive, row: EntryRow): Promise<Content> {
  const { text, recognisedText, html } = contentOf(database, row);
  const paths = presentFilesOf(row).map(({ path }) => path);
  if (row.type === 'files') return { type: 'files', paths: row.kind === 'saved' ? paths : text.split('\n') };
  // A save from another machine has only its file's text, if that file had been edited when it arrived.
  if (row.type !== 'picture')
    return { type: row.type, text: text || (recognisedText ?? ''), html: html ?? undefined };
  const bytes = paths[0] ? await readFile(paths[0]).catch(() => undefined) : pictures.read(row)?.bytes;
  const mediaType = bytes && (sniffPicture(bytes) ?? row.pictureType);
  if (!mediaType)
    throw new HubError(
      'not_found',
      "The picture's file was moved or deleted, and the archive keeps no pixels.",
    );
  return { type: 'picture', picture: { mediaType, bytes } };
}

/** Returns an entry as plain text: a picture's recognised text, or the paths of files. */
export function plainText({ database }: Archive, row: EntryRow): TextContent {
  const content = contentOf(database, row);
  const paths = row.type === 'files' ? presentFilesOf(row).map(({ path }) => path) : [];
  const text =
    row.type === 'picture'
      ? content.recognisedText
      : paths.join('\n') || content.text || content.recognisedText;
  if (!text)
    throw new HubError(
      'not_found',
      'No text has been read from that picture. Copy it, and extract its text.',
    );
  return { type: 'text', text };
}
