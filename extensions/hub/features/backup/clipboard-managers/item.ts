import type { Offer } from '#core/clips/offer.ts';
import { HubError } from '#core/errors.ts';

/** One item of another clipboard manager's history. Its stored formats are read like those of a live copy. */
export interface Item {
  offer(): Promise<Offer>;
  /** Milliseconds since the epoch. */
  at: number;
  pinned: boolean;
  tags?: string[];
  /** What the user has named or noted it as. */
  title?: string;
  uses?: number;
}

/** Reads one stored format, as `ReadFormat` does on a clipboard. */
export function readerOf(
  formats: Map<string, () => Buffer>,
): (name: string, limit: number) => Promise<Buffer | undefined> {
  return async (name, limit) => {
    const bytes = formats.get(name)?.();
    if (bytes && bytes.length > limit)
      throw new HubError('too_large', 'It is larger than the limit for one copy.');
    return bytes;
  };
}
