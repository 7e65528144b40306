// CF_HDROP: a DROPFILES header, then paths that each end with a null, then one null more.

const [headerBytes, wideFlagAt] = [20, 16];

export function parseFileDrop(bytes: Buffer): string[] {
  if (bytes.length < headerBytes) return [];
  const list = bytes.toString(bytes.readUInt32LE(wideFlagAt) ? 'utf16le' : 'latin1', bytes.readUInt32LE(0));
  return (list.split('\0\0')[0] ?? '').split('\0').filter(Boolean);
}

export function fileDrop(paths: string[]): Buffer {
  const header = Buffer.alloc(headerBytes);
  header.writeUInt32LE(headerBytes, 0);
  header.writeUInt32LE(1, wideFlagAt);
  return Buffer.concat([header, Buffer.from(`${paths.join('\0')}\0\0`, 'utf16le')]);
}
