// Wayland's wire format: an object, an opcode and a size, then arguments in words of 32 bits.
import { endianness } from 'node:os';

export interface Message {
  object: number;
  opcode: number;
  body: Buffer;
}

const headerBytes = 8;
const word = endianness() === 'LE' ? 'LE' : 'BE';

export function encodeMessage(object: number, opcode: number, ...args: (number | string)[]): Buffer {
  const body = Buffer.concat(args.map(encodeArgument));
  return Buffer.concat([
    encodeArgument(object),
    encodeArgument(((body.length + headerBytes) << 16) | opcode),
    body,
  ]);
}

function encodeArgument(value: number | string): Buffer {
  const textBytes = typeof value === 'string' ? Buffer.byteLength(value) + 1 : 0;
  const bytes = Buffer.alloc(4 + Math.ceil(textBytes / 4) * 4);
  bytes[`writeUInt32${word}`](typeof value === 'string' ? textBytes : value >>> 0);
  if (typeof value === 'string') bytes.write(value, 4);
  return bytes;
}

/** Returns a function that takes chunks of any size and returns the complete messages in them. */
export function createDecoder(): (piece: Buffer) => Message[] {
  let rest = Buffer.alloc(0);
  return (piece) => {
    rest = Buffer.concat([rest, piece]);
    const messages: Message[] = [];
    while (rest.length >= headerBytes) {
      const sizeAndOpcode = rest[`readUInt32${word}`](4);
      const size = Math.max(sizeAndOpcode >>> 16, headerBytes);
      if (size > rest.length) break;
      const object = rest[`readUInt32${word}`](0);
      messages.push({ object, opcode: sizeAndOpcode & 0xffff, body: rest.subarray(headerBytes, size) });
      rest = rest.subarray(size);
    }
    return messages;
  };
}

export function wordAt(body: Buffer, offset: number): number {
  return body[`readUInt32${word}`](offset);
}

export function stringAt(body: Buffer, offset: number): string {
  return body.toString('utf8', offset + 4, offset + 3 + wordAt(body, offset));
}
