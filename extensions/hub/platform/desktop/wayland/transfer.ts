import { superseded } from '../failures.ts';
import type { Fetch } from '../linux/mime-offer.ts';

// A pipe takes this much in one write.
const pipeBytes = 65_536;

/**
 * Reads formats of one copy. A pipe ends the same way whether its writer has finished or died, so content that
 * may have been cut short counts only if the copy is still there after `roundTrip`.
 */
export function checkedFetch(
  read: (type: string, limit: number) => Promise<Buffer>,
  isCurrent: () => boolean,
  roundTrip: () => Promise<unknown>,
): Fetch {
  return async (type, limit) => {
    if (!isCurrent()) throw superseded();
    const data = await read(type, limit);
    if (data.length > 0 && data.length < pipeBytes) return { data };
    await roundTrip();
    if (!isCurrent()) throw superseded();
    return data.length > 0 ? { data } : undefined;
  };
}
