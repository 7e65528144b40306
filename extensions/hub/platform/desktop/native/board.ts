import type { Content } from '#core/clips/clip.ts';
import type { Offer } from '#core/clips/offer.ts';
import type { Origin } from '#core/clips/source.ts';

export interface Contents {
  /** Differs after every change. */
  revision: string;
  formats: string[];
  origin: Origin;
  isOwn: boolean;
}

export interface Format {
  name: string;
  bytes: Uint8Array;
  /** On macOS, each file is an item of its own. */
  item?: number;
}

/** `busy`: another program holds the clipboard. `silent`: its owner does not answer. */
export type Refusal = 'busy' | 'silent' | 'overtaken' | 'too_large';

/** A clipboard that the system keeps, as Windows and macOS do. This is all that their native code has to give. */
export interface Board {
  list(): Contents;
  /** Having the owner draw a format can change the revision, so it is given back. */
  read(revision: string, format: string, limit: number): { revision: string; bytes?: Uint8Array } | Refusal;
  write(formats: Format[]): 'written' | 'busy';
}

/** Undefined for a format that is not offered. */
export type Read = (format: string, limit: number) => Promise<Buffer | undefined>;

/** How one system's programs spell a clip. */
export interface Dialect {
  offerOf(contents: Pick<Contents, 'formats' | 'origin'>, read: Read): Promise<Offer>;
  formatsOf(content: Content): Format[] | Promise<Format[]>;
}
