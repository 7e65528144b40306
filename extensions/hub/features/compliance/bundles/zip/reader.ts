import type { FileHandle } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createInflateRaw } from 'node:zlib';
import { HubError } from '#core/errors.ts';
import { aesMethod, checkBytes, codeBytes, createCipher, saltBytes } from './cipher.ts';

export interface Member {
  path: string;
  /** Fails when the content is damaged. */
  read(): AsyncIterable<Buffer>;
}

const maxDirectoryBytes = 32 * 1024 * 1024;
// What other programs may put after an entry: its sizes and checksum.
const maxDescriptorBytes = 24;
const chunkBytes = 1 << 18;
const linkKind = 0o12;
const unicodePathField = 0x7075;

/** The entries in their order. `faults` tell of bytes that no entry accounts for, which some programs would unpack. */
export async function readZip(
  file: FileHandle,
  password?: string,
): Promise<{ members: Member[]; faults: string[] }> {
  const damaged = (): HubError =>
    new HubError(
      'damaged',
      'The file is not a ZIP, or is cut short. Give a bundle, or the folder of an export.',
    );
  const read = async (position: number, length: number): Promise<Buffer> => {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
    if (bytesRead < length) throw damaged();
    return buffer;
  };

  const { size } = await file.stat();
  const tail = await read(Math.max(0, size - 65_557), Math.min(size, 65_557));
  const end = tail.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  if (end < 0 || end + 22 > tail.length || tail.readUInt32LE(end + 12) > maxDirectoryBytes) throw damaged();
  const directoryAt = tail.readUInt32LE(end + 16);
  const directory = await read(directoryAt, tail.readUInt32LE(end + 12));
  const [members, faults]: [Member[], string[]] = [[], []];
  if (directoryAt + directory.length + 22 !== size)
    faults.push('The ZIP has added bytes after its list of files.');

  let [reached, count] = [0, 0];
  for (let at = 0; at < directory.length; ) {
    if (at + 46 > directory.length || directory.readUInt32LE(at) !== 0x02014b50) throw damaged();
    const field = (offset: number, bytes: number): number => directory.readUIntLE(at + offset, bytes);
    const name = directory.subarray(at + 46, at + 46 + field(28, 2));
    const [path, method, packedBytes, headerAt] = [name.toString(), field(10, 2), field(20, 4), field(42, 4)];
    const extra = directory.subarray(at + 46 + name.length, at + 46 + name.length + field(30, 2));
    const [fileKind, bytes] = [field(40, 2) >> 12, field(24, 4)];
    at += 46 + name.length + field(30, 2) + field(32, 2);
    const header = await read(headerAt, 30);
    const [nameBytes, extraBytes] = [header.readUInt16LE(26), header.readUInt16LE(28)];
    const rest = await read(headerAt + 30, nameBytes + extraBytes);
    const start = headerAt + 30 + rest.length;
    // Flag 8 puts the sizes after the content, and all ones puts them in an extra field.
    const ownSize = header.readUInt16LE(6) & 8 ? packedBytes : header.readUInt32LE(18);
    if (
      !rest.subarray(0, nameBytes).equals(name) ||
      header.readUInt16LE(8) !== method ||
      (ownSize !== packedBytes && ownSize !== 0xffff_ffff) ||
      [extra, rest.subarray(nameBytes)].some((fields) => renames(fields, name))
    )
      faults.push(`${path} is described in two ways inside the ZIP.`);
    if (fileKind === linkKind) faults.push(`${path} was changed into a link.`);
    if (headerAt < reached || headerAt > reached + maxDescriptorBytes)
      faults.push(`${path} does not follow the entry before it in the ZIP.`);
    reached = start + packedBytes;
    if (method === aesMethod && password === undefined)
      throw new HubError('encrypted', 'The bundle is encrypted. Give its password with --password-file.');
    count++;
    // Other programs list the folders too.
    if (!path.endsWith('/') || bytes > 0)
      members.push({ path, read: () => unpacked(method, start, start + packedBytes) });
  }
  if ([8, 10].some((offset) => tail.readUInt16LE(end + offset) !== count))
    faults.push("The ZIP's count of its files was changed.");
  if (directoryAt > reached + maxDescriptorBytes)
    faults.push('The ZIP has added bytes before its list of files.');

  async function* stored(from: number, to: number): AsyncGenerator<Buffer> {
    for (let at = from; at < to; at += chunkBytes) yield read(at, Math.min(chunkBytes, to - at));
  }

  async function* decrypted(from: number, to: number): AsyncGenerator<Buffer> {
    const head = await read(from, saltBytes + checkBytes);
    const cipher = createCipher(password ?? '', head.subarray(0, saltBytes));
    if (!cipher.check.equals(head.subarray(saltBytes)))
      throw new HubError('encrypted', 'The password is not that of the bundle.');
    for await (const chunk of stored(from + head.length, to - codeBytes)) yield cipher.decrypt(chunk);
    if (!cipher.code().equals(await read(to - codeBytes, codeBytes))) throw damaged();
  }

  async function* unpacked(method: number, from: number, to: number): AsyncGenerator<Buffer> {
    if (method === 0) return yield* stored(from, to);
    const [inflate, isEncrypted] = [createInflateRaw(), method === aesMethod];
    // A fault reaches whoever reads the last stream.
    yield* pipeline(Readable.from((isEncrypted ? decrypted : stored)(from, to)), inflate, () => {});
    // A program that unpacks a stream would take what follows the content for another entry.
    if (inflate.bytesWritten < to - from - (isEncrypted ? saltBytes + checkBytes + codeBytes : 0))
      throw damaged();
  }

  return { members, faults };
}

/** `unzip` prefers the name in Info-ZIP's extra field, after its version and checksum. */
function renames(extra: Buffer, name: Buffer): boolean {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    const given = extra.subarray(at + 9, at + 4 + extra.readUInt16LE(at + 2));
    if (extra.readUInt16LE(at) === unicodePathField && !given.equals(name)) return true;
  }
  return false;
}
