// A minimal COM client. Methods are called by their vtable index, in the order of the Windows SDK's headers.
import koffi from 'koffi';
import type { Pointer } from '../../native/memory.ts';

type Argument = Pointer | number | string | Buffer | BigUint64Array | Uint32Array;

const [apartmentThreaded, inProcess] = [2, 1];
const ole = koffi.load('ole32.dll');
const createInstance = ole.func(
  'int32 CoCreateInstance(const void *type, void *outer, uint32 context, const void *face, void *made)',
);
const parseGuid = ole.func('int32 CLSIDFromString(str16 text, void *guid)');
ole.func('int32 CoInitializeEx(void *reserved, uint32 mode)')(null, apartmentThreaded);

export function guid(text: string): Buffer {
  const bytes = Buffer.alloc(16);
  parseGuid(`{${text}}`, bytes);
  return bytes;
}

export function checkHresult(result: number): void {
  if (result < 0)
    throw Object.assign(new Error(`error 0x${(result >>> 0).toString(16)}`), { result: result >>> 0 });
}

/** Wraps a call that returns a pointer through its last argument. */
export function outPointer(fill: (slot: BigUint64Array) => void): bigint {
  const slot = new BigUint64Array(1);
  fill(slot);
  return slot[0] ?? 0n;
}

export function call(object: bigint, index: number, ...args: Argument[]): void {
  const types = args.map((value) =>
    typeof value === 'number' ? 'uint32' : typeof value === 'string' ? 'str16' : 'void *',
  );
  const method = koffi.decode(koffi.decode(object, 'void *'), index * 8, 'void *');
  checkHresult(koffi.call(method, koffi.proto('int32', ['void *', ...types]), object, ...args));
}

/** Objects are never released, because this process ends with its one task. */
export function create(type: string, interfaceId: string): bigint {
  return outPointer((slot) =>
    checkHresult(createInstance(guid(type), null, inProcess, guid(interfaceId), slot)),
  );
}

export function cast(object: bigint, interfaceId: string): bigint {
  return outPointer((slot) => call(object, 0, guid(interfaceId), slot));
}
