import koffi from 'koffi';

/** A native memory address or handle. */
export type Pointer = bigint | null;

/** A view of native memory, not a copy. It must not be used after that memory is freed. */
export function memoryAt(address: Pointer, length: number): Uint8Array {
  return length > 0 ? new Uint8Array(koffi.view(address, length)) : new Uint8Array();
}
