import type { Content } from '#core/clips/clip.ts';
import type { Offer } from '#core/clips/offer.ts';
import type { Origin } from '#core/clips/source.ts';

export interface ClipboardSnapshot {
  /** Changes whenever the clipboard does. */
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

/**
 * `busy`: another program has the clipboard open. `unresponsive`: its owner does not answer. `superseded`: a
 * newer copy replaced it.
 */
export type ReadFailure = 'busy' | 'unresponsive' | 'superseded' | 'too_large';

/** The operations that native code provides for a clipboard kept by the system, as on Windows and macOS. */
export interface NativeClipboard {
  list(): ClipboardSnapshot;
  /** Also returns the revision, because asking the owner to render a format can change it. */
  read(
    revision: string,
    format: string,
    limit: number,
  ): { revision: string; bytes?: Uint8Array } | ReadFailure;
  write(formats: Format[]): 'written' | 'busy';
}

/** Reads one format. Returns undefined if the format is not offered. */
export type ReadFormat = (format: string, limit: number) => Promise<Buffer | undefined>;

/** Converts between clips and one system's clipboard formats. */
export interface ClipboardCodec {
  offerOf(contents: Pick<ClipboardSnapshot, 'formats' | 'origin'>, read: ReadFormat): Promise<Offer>;
  formatsOf(content: Content): Format[] | Promise<Format[]>;
}
