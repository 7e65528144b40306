// A blocking Unix socket that receives file descriptors, which Node's own sockets drop.
import { writeSync } from 'node:fs';
import koffi from 'koffi';

export interface DescriptorSocket {
  send(...messages: Buffer[]): void;
  /** Returns an empty buffer once the other side has closed. */
  receive(): Buffer;
  /** The file descriptors received so far, in order. */
  descriptors: number[];
}

const [unixFamily, stream, setStatusFlags] = [1, 1, 4];
// sizeof(struct cmsghdr) on 64-bit Linux.
const controlHeaderBytes = 16;

const libc = koffi.load('libc.so.6');
koffi.struct('iovec', { base: 'void *', length: 'size_t' });
koffi.struct('msghdr', {
  name: 'void *',
  nameLength: 'uint32',
  parts: 'iovec *',
  partCount: 'size_t',
  control: 'void *',
  controlLength: 'size_t',
  flags: 'int',
});
const createSocket = libc.func('int socket(int family, int type, int protocol)');
const connect = libc.func('int connect(int socket, const void *address, uint32 length)');
const receiveMessage = libc.func('intptr_t recvmsg(int socket, const msghdr *message, int flags)');
const control = libc.func('int fcntl(int descriptor, int command, ...)');

export function connectSocket(path: string): DescriptorSocket {
  const socket: number = createSocket(unixFamily, stream, 0);
  const address = Buffer.concat([Buffer.from(Uint16Array.of(unixFamily).buffer), Buffer.from(`${path}\0`)]);
  if (connect(socket, address, address.length) !== 0) throw new Error('The compositor cannot be reached.');
  const descriptors: number[] = [];
  return {
    descriptors,
    send: (...messages) => void writeSync(socket, Buffer.concat(messages)),
    receive() {
      const [bytes, ancillary] = [Buffer.alloc(4096), Buffer.alloc(256)];
      const parts = { base: bytes, length: bytes.length };
      const message = {
        name: null,
        nameLength: 0,
        parts,
        partCount: 1,
        control: ancillary,
        controlLength: ancillary.length,
        flags: 0,
      };
      const count = Number(receiveMessage(socket, message, 0));
      for (let at = controlHeaderBytes; at < ancillary.readUInt32LE(0); at += 4)
        descriptors.push(ancillary.readInt32LE(at));
      return bytes.subarray(0, Math.max(count, 0));
    },
  };
}

/** Some programs pass a non-blocking pipe, on which a large write would fail. */
export function makeBlocking(descriptor: number): void {
  control(descriptor, setStatusFlags, 'int', 0);
}
