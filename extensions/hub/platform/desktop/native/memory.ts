import koffi from 'koffi';

/** An address, or a handle. */
export type Pointer = bigint | null;

/** The memory itself, not a copy: it must not be kept past its owner's release. */
export function memoryAt(address: Pointer, length: number): Uint8Array {
  return length > 0 ? new Uint8Array(koffi.view(address, length)) : new Uint8Array();
}
