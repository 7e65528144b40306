/** Reads little-endian values in order. Reading past the end throws a RangeError. */
export interface ByteReader {
  byte(): number;
  integer(): number;
  long(): number;

  bytes(count: number): Uint8Array;
  /** A length, then that many bytes of UTF-8. */
  text(): string;
}

export function byteReader(source: Uint8Array): ByteReader {
  const view = new DataView(source.buffer, source.byteOffset, source.length);
  let offset = 0;

  function advance(count: number): number {
    if (count < 0 || offset + count > source.length) throw new RangeError('The data ends early.');
    offset += count;
    return offset - count;
  }

  const reader: ByteReader = {
    byte: () => view.getUint8(advance(1)),
    integer: () => view.getInt32(advance(4), true),
    long: () => Number(view.getBigInt64(advance(8), true)),

    bytes: (count) => source.subarray(advance(count), offset),
    text: () => new TextDecoder().decode(reader.bytes(reader.integer())),
  };
  return reader;
}
