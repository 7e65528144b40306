import type { FileHandle } from 'node:fs/promises';
import {
  ERR_INVALID_PASSWORD,
  ERR_OVERLAPPING_ENTRY,
  type FileEntry,
  Reader,
  WARNING_MALFORMED_EXTRA_FIELD,
  WARNING_MISMATCHED_CENTRAL_DIRECTORY_OFFSET,
  WARNING_TRAILING_CENTRAL_DIRECTORY_DATA,
  ZipReader,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import { HubError, hasCode } from '#core/errors.ts';

/** A file in a bundle or in an exported folder. */
export interface Member {
  path: string;
  /** Rejects when the content is damaged, or when `onChunk` throws. */
  read(onChunk: (chunk: Uint8Array) => void): Promise<unknown>;
}

// zip.js reads the whole central directory at once, at whatever length the file claims.
const maxReadBytes = 32 * 1024 * 1024;
const maxDescriptorBytes = 24;
const endRecordBytes = 22;
const unicodePathField = 0x7075;

/** Lists a ZIP's files in order. `faults` name anything that another program might unpack differently. */
export async function readZip(
  file: FileHandle,
  password?: string,
): Promise<{ members: Member[]; faults: string[] }> {
  const source = Object.assign(new Reader(file), {
    size: (await file.stat()).size,
    async readUint8Array(position: number, length: number): Promise<Buffer> {
      if (position < 0 || length > maxReadBytes) throw notZip();
      const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
      return buffer.subarray(0, bytesRead);
    },
  });
  // The stricter modes stop at the first fault, but a verifier must name every one.
  const zip = new ZipReader(source, { strictness: 'tolerant', password, checkCrc32: true });
  const entries = (await zip.getEntries().catch(throwAsDamaged)) as FileEntry[];
  const warned = (about: string): boolean => Boolean(zip.warnings?.some(({ reason }) => reason === about));
  if (warned(WARNING_MISMATCHED_CENTRAL_DIRECTORY_OFFSET)) throw notZip();
  if (password === undefined && entries.some(({ encrypted }) => encrypted))
    throw new HubError('encrypted', 'The bundle is encrypted. Give its password with --password-file.');

  const [members, faults]: [Member[], string[]] = [[], []];
  const { directoryOffset = 0, directoryLength = 0 } = zip;
  const endAt = directoryOffset + directoryLength;
  if (endAt + endRecordBytes !== source.size) faults.push('The ZIP has added bytes after its list of files.');

  let [previousEnd, allowedGap] = [0, 0];
  for (const entry of entries) {
    const path = Buffer.from(entry.rawFilename).toString();
    await readLocalHeader(entry);
    if (hasConflictingHeaders(entry)) faults.push(`${path} is described in two ways inside the ZIP.`);
    if (entry.symlink) faults.push(`${path} was changed into a link.`);
    if (entry.offset < previousEnd || entry.offset > previousEnd + allowedGap)
      faults.push(`${path} does not follow the entry before it in the ZIP.`);
    previousEnd = (entry.localDirectory?.dataOffset ?? 0) + entry.compressedSize;
    allowedGap = entry.bitFlag?.dataDescriptor ? maxDescriptorBytes : 0;
    // Other programs add an empty entry for each folder when they repack a bundle.
    if (!path.endsWith('/') || entry.uncompressedSize > 0)
      members.push({ path, read: (onChunk) => readContent(entry, onChunk) });
  }

  // The end record holds the count twice, and zip.js reads only the second.
  const counts = Buffer.from(Uint16Array.of(entries.length, entries.length).buffer);
  if (
    warned(WARNING_TRAILING_CENTRAL_DIRECTORY_DATA) ||
    !counts.equals(await source.readUint8Array(endAt + 8, 4))
  )
    faults.push("The ZIP's count of its files was changed.");
  if (directoryOffset > previousEnd + allowedGap)
    faults.push('The ZIP has added bytes before its list of files.');
  return { members, faults };
}

/** Fills in the entry's `localDirectory` and `warnings`, without reading its content. */
async function readLocalHeader(entry: FileEntry): Promise<void> {
  const options = { passThrough: true, checkOverlappingEntryOnly: true, checkLocalFilename: true };
  await entry.getData(new WritableStream(), options).catch((error: Error) => {
    if (error.message !== ERR_OVERLAPPING_ENTRY) throwAsDamaged(error);
  });
}

function readContent(entry: FileEntry, write: (chunk: Uint8Array) => void): Promise<unknown> {
  return entry.getData(new WritableStream({ write })).catch((error: Error) => {
    if (error.message !== ERR_INVALID_PASSWORD) throw error;
    throw new HubError('encrypted', 'The password is not that of the bundle.');
  });
}

function hasConflictingHeaders(entry: FileEntry): boolean {
  const { warnings = [], rawFilename, rawExtraField, extraFieldAES, localDirectory } = entry;
  return (
    warnings.some(({ reason }) => reason !== WARNING_MALFORMED_EXTRA_FIELD) ||
    // In an encrypted entry, zip.js compares the methods in the AES fields, and not those in the headers.
    localDirectory?.extraFieldAES?.originalCompressionMethod !== extraFieldAES?.originalCompressionMethod ||
    [rawExtraField, localDirectory?.rawExtraField ?? []].some((extra) =>
      renames(Buffer.from(extra), rawFilename),
    )
  );
}

/** `unzip` prefers the name in Info-ZIP's Unicode path field, where it follows a version and a checksum. */
function renames(extra: Buffer, name: Uint8Array): boolean {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    const given = extra.subarray(at + 9, at + 4 + extra.readUInt16LE(at + 2));
    if (extra.readUInt16LE(at) === unicodePathField && !given.equals(name)) return true;
  }
  return false;
}

function throwAsDamaged(error: unknown): never {
  throw hasCode(error, 'EACCES', 'EIO') ? error : notZip();
}

function notZip(): HubError {
  return new HubError(
    'damaged',
    'The file is not a ZIP, or is cut short. Give a bundle, or the folder of an export.',
  );
}
