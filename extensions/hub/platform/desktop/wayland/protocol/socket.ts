// A Unix socket that carries file descriptors, which Node's own sockets cannot. The layouts are 64-bit Linux's.
import { closeSync } from 'node:fs';
import koffi from 'koffi';

export interface DescriptorSocket {
  send(bytes: Buffer, descriptor?: number): void;
  /** The file descriptors received so far, in order. */
  descriptors: number[];
  close(): void;
}

const [unixFamily, stream, closeOnExec, bothDirections, readable] = [1, 1, 0x8_0000, 2, 1];
const [dontWait, noSignal, receiveCloseOnExec] = [0x40, 0x4000, 0x4000_0000];
const [socketLevel, rights] = [1, 1];
const [controlHeaderBytes, maxPathBytes] = [16, 107];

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
const sendMessage = libc.func('intptr_t sendmsg(int socket, const msghdr *message, int flags)');
const shutdown = libc.func('int shutdown(int socket, int how)');
const poll = libc.func('int poll(void *descriptors, ulong count, int timeout)');
const pipe = libc.func('int pipe2(void *ends, int flags)');

export function createPipe(): { readEnd: number; writeEnd: number } {
  const ends = new Int32Array(2);
  if (pipe(ends, closeOnExec) !== 0) throw new Error('No pipe could be made.');
  const [readEnd = -1, writeEnd = -1] = ends;
  return { readEnd, writeEnd };
}

function header(bytes: Buffer, control: Buffer | null): object {
  const parts = { base: bytes, length: bytes.length };
  return {
    name: null,
    nameLength: 0,
    parts,
    partCount: 1,
    control,
    controlLength: control?.length ?? 0,
    flags: 0,
  };
}

function controlFor(descriptor: number): Buffer {
  return Buffer.from(Int32Array.of(controlHeaderBytes + 4, 0, socketLevel, rights, descriptor, 0).buffer);
}

/** `onData` must not keep the buffer that it is given. */
export function connectSocket(
  path: string,
  onData: (bytes: Buffer) => void,
  onClose: () => void,
): DescriptorSocket {
  const socket: number = createSocket(unixFamily, stream | closeOnExec, 0);
  const address = Buffer.concat([Buffer.from(Uint16Array.of(unixFamily).buffer), Buffer.from(`${path}\0`)]);
  if (Buffer.byteLength(path) > maxPathBytes || connect(socket, address, address.length) !== 0) {
    closeSync(socket);
    throw new Error('nothing listens at its address');
  }
  const descriptors: number[] = [];
  const [watched, bytes, control] = [
    Int32Array.of(socket, readable),
    Buffer.alloc(16_384),
    Buffer.alloc(256),
  ];
  let isOpen = true;

  // This ends the wait below, which would otherwise keep the process from exiting.
  function close(): void {
    if (isOpen) shutdown(socket, bothDirections);
    isOpen = false;
  }

  function receive(): void {
    const count = Number(
      receiveMessage(socket, header(bytes, control.fill(0)), dontWait | receiveCloseOnExec),
    );
    const isSpurious = count < 0 && [koffi.os.errno.EAGAIN, koffi.os.errno.EINTR].includes(koffi.errno());
    for (let at = controlHeaderBytes; at < control.readUInt32LE(0); at += 4)
      descriptors.push(control.readInt32LE(at));
    if (isOpen && (count > 0 || isSpurious)) {
      wait();
      if (count > 0) onData(bytes.subarray(0, count));
      return;
    }
    isOpen = false;
    process.off('exit', close);
    for (const descriptor of [socket, ...descriptors.splice(0)]) closeSync(descriptor);
    onClose();
  }

  // Node cannot watch a descriptor without reading from it, so one thread of its pool does the waiting.
  function wait(): void {
    poll.async(watched, 1, -1, receive);
  }

  process.on('exit', close);
  wait();
  return {
    descriptors,
    close,
    send(message, descriptor) {
      if (!isOpen) return;
      const attached = descriptor === undefined ? null : controlFor(descriptor);
      if (Number(sendMessage(socket, header(message, attached), noSignal)) !== message.length) close();
    },
  };
}
