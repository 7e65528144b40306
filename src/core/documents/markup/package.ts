import type { XmlNode } from './xml.ts';
import type { TakeElement } from './xml-parser.ts';

/** The ZIP that holds a document's parts. Names have no leading slash, and their case is ignored. */
export interface Package {
  has(name: string): boolean;
  bytes(name: string): Promise<Uint8Array | undefined>;
  /** The root of an XML part. With `take` the part is streamed, and may be far larger. */
  xml(name: string, take?: TakeElement): Promise<XmlNode | undefined>;
}

export function isAbsoluteAddress(target: string): boolean {
  return /^(?:[a-z][\w+.-]*:|\/\/)/i.test(target);
}

/** The name of the part that a relative address in another part points to. */
export function resolvePart(from: string, target: string): string {
  const path = unescaped(target.replace(/#.*/s, '')).replaceAll('\\', '/');
  const steps = path.startsWith('/') ? [] : from.split('/').slice(0, -1);
  for (const step of path.split('/')) {
    if (step === '..') steps.pop();
    else if (step && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

export function unescaped(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}
