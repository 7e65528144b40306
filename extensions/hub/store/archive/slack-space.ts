import { closeSync, fsyncSync, openSync } from 'node:fs';
import { plainHeader } from '../../base/encryption/database-key.ts';
import type { Key } from '../../base/encryption/key.ts';
import { pageFile } from './page-file.ts';

// SQLite's secure_delete zeroes a deleted row, but not the copies of it that earlier moves between pages left in
// their unallocated space. VACUUM would remove those too, but holds the whole database while it rewrites it.
// The layout is from sections 1.3 to 1.8 of https://sqlite.org/fileformat2.html.

/** The length of a b-tree page's header, by its first byte. */
const headerBytes: Record<number, number> = { 2: 12, 5: 12, 10: 8, 13: 8 };
/**
 * Overflow and free-list pages start with a page number. In a larger file, its first byte could pass for a
 * b-tree page type.
 */
const maxPages = 2 ** 25;
const lockPageOffset = 2 ** 30;

interface Layout {
  pageCount: number;
  /** False for the pages that must not be taken for b-tree pages, whatever they start with. */
  mayBeTree(pageNumber: number): boolean;
}

/** Zeroes the unallocated space of these pages, or of all. Nothing else may write the file meanwhile. */
export function wipeSlack(file: number, key: Key | undefined, numbers?: Iterable<number>): void {
  const pages = pageFile(file, key);
  const layout = layoutOf(pages.read(1));
  if (!layout) return;
  let isChanged = false;
  let zeros: Buffer | undefined;
  for (const number of numbers ?? pageNumbers(1, layout.pageCount)) {
    const page = layout.mayBeTree(number) && pages.read(number);
    if (!page) continue;
    const [start, end] = slackOf(page);
    zeros ??= Buffer.alloc(page.length);
    if (page.compare(zeros, 0, end - start, start, end) === 0 || !isUnused(page, start, end)) continue;
    pages.zero(number, page, start, end);
    isChanged = true;
  }
  if (isChanged) fsyncSync(file);
}

/** Wipes a new database, which nothing has open, and makes it durable. */
export function wipeDraft(path: string, key: Key | undefined): void {
  const file = openSync(path, 'r+');
  try {
    wipeSlack(file, key);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

export function* pageNumbers(first: number, count: number): Generator<number> {
  for (let number = first; number < first + count; number++) yield number;
}

/** Returns undefined if the file's page types cannot be identified with certainty. */
function layoutOf(first: Buffer | undefined): Layout | undefined {
  if (!first?.subarray(0, plainHeader.length).equals(plainHeader)) return undefined;
  const pageSize = first.readUInt16BE(16) === 1 ? 65_536 : first.readUInt16BE(16);
  const pageCount = first.readUInt32BE(28);
  if (lockPageOffset % pageSize !== 0 || pageCount >= maxPages) return undefined;
  const lockPage = lockPageOffset / pageSize + 1;
  // Auto-vacuum, which another program may have turned on, adds pointer maps. One that would fall on the
  // lock-byte page is on the next page instead.
  const hasMaps = first.readUInt32BE(52) !== 0;
  const period = Math.floor((pageSize - first.readUInt8(20)) / 5) + 1;
  const isMap = (number: number): boolean =>
    hasMaps && (number - (number === lockPage + 1 ? 3 : 2)) % period === 0;
  // The first page holds only the schema, and Windows refuses to read the bytes that are locked.
  return { pageCount, mayBeTree: (number) => number > 1 && number !== lockPage && !isMap(number) };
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
