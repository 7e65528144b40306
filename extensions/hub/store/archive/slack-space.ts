import { fsyncSync, readSync, writeSync } from 'node:fs';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';

// SQLite's secure_delete zeroes a deleted row, but not the copies of it that earlier moves between pages left in
// their unallocated space. VACUUM would remove those too, but holds the whole database while it rewrites it.
// The layout is from sections 1.3 to 1.8 of https://sqlite.org/fileformat2.html. SQLite never reads these
// bytes, so a write that is cut short harms nothing.

const sliceBytes = 4 << 20;
/** The length of a b-tree page's header, by its first byte. */
const headerBytes: Record<number, number> = { 2: 12, 5: 12, 10: 8, 13: 8 };
/**
 * Overflow and free-list pages start with a page number. In a larger file, its first byte could pass for a
 * b-tree page type.
 */
const maxPages = 2 ** 25;
const lockPageOffset = 2 ** 30;

interface Layout {
  pageSize: number;
  /** Auto-vacuum, which another program may have turned on, adds pages that start like b-tree pages. */
  isPointerMap(pageNumber: number): boolean;
}

/**
 * Zeroes the unallocated space of each page, a slice at a time. `exclusively` must run its task while nothing
 * else can write the file, and no page has a newer copy in a cache or a log.
 */
export async function wipeSlack(file: number, exclusively: (task: () => void) => void): Promise<void> {
  const slice = Buffer.allocUnsafe(sliceBytes);
  const zeros = Buffer.alloc(65_536);
  let isDone = false;
  for (let offset = 0; !isDone; offset += sliceBytes) {
    if (offset > 0) await yieldToEventLoop();
    exclusively(() => {
      const layout = readLayout(file);
      // The first page holds only the schema, and Windows refuses to read the bytes that are locked.
      const from = layout && (offset === 0 || offset === lockPageOffset) ? layout.pageSize : 0;
      const length = layout ? readSync(file, slice, from, sliceBytes - from, offset + from) : 0;
      isDone = length === 0;
      if (!layout || isDone) return fsyncSync(file);
      const { pageSize, isPointerMap } = layout;
      for (let at = from; at + pageSize <= from + length; at += pageSize) {
        if (isPointerMap((offset + at) / pageSize + 1)) continue;
        const page = slice.subarray(at, at + pageSize);
        const [start, end] = slackOf(page);
        if (page.compare(zeros, 0, end - start, start, end) !== 0 && isUnused(page, start, end))
          writeSync(file, zeros, 0, end - start, offset + at + start);
      }
    });
  }
}

/** Returns undefined if the file's page types cannot be identified with certainty. */
function readLayout(file: number): Layout | undefined {
  const header = Buffer.alloc(100);
  readSync(file, header, 0, header.length, 0);
  const pageSize = header.readUInt16BE(16) === 1 ? 65_536 : header.readUInt16BE(16);
  const isDatabase = header.toString('latin1', 0, 16) === 'SQLite format 3\0';
  if (!isDatabase || pageSize < 512 || sliceBytes % pageSize !== 0 || header.readUInt32BE(28) >= maxPages)
    return undefined;
  const hasMaps = header.readUInt32BE(52) !== 0;
  const period = Math.floor((pageSize - header.readUInt8(20)) / 5) + 1;
  // A pointer map that would fall on the lock-byte page is on the next page instead.
  const afterLockPage = lockPageOffset / pageSize + 2;
  return {
    pageSize,
    isPointerMap: (number) => hasMaps && (number - (number === afterLockPage ? 3 : 2)) % period === 0,
  };
}

/** The gap between a b-tree page's cell pointers and its cells. The range is empty for other kinds of page. */
function slackOf(page: Buffer): [start: number, end: number] {
  const header = headerBytes[page.readUInt8(0)];
  if (!header) return [0, 0];
  const [start, end] = [header + 2 * page.readUInt16BE(3), page.readUInt16BE(5) || 65_536];
  return start < end && end <= page.length ? [start, end] : [0, 0];
}

/** Checks that no cell or free block lies in the gap, since a damaged header can claim space that is in use. */
function isUnused(page: Buffer, start: number, end: number): boolean {
  for (let pointer = start - 2 * page.readUInt16BE(3); pointer < start; pointer += 2)
    if (page.readUInt16BE(pointer) < end) return false;
  return (page.readUInt16BE(1) || end) >= end;
}
