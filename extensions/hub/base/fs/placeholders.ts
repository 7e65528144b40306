import { existsSync, type Stats } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, toNamespacedPath } from 'node:path';

// A cloud drive leaves a placeholder for a file that is only online. Reading it would download the file.

// FILE_ATTRIBUTE_OFFLINE, FILE_ATTRIBUTE_RECALL_ON_OPEN and FILE_ATTRIBUTE_RECALL_ON_DATA_ACCESS.
const remoteAttributes = 0x1000 | 0x4_0000 | 0x40_0000;
// Linux file systems may keep a file of up to this size in its inode, where it takes no blocks either.
const maxInlineBytes = 4096;

let attributesOf: ((path: string) => number) | undefined;

/** A placeholder has a size, but takes no room on the disk. */
export function isPlaceholder(path: string, stats: Stats): boolean {
  if (!stats.isFile() || stats.size === 0 || stats.blocks > 0) return false;
  if (process.platform !== 'win32') return process.platform === 'darwin' || stats.size > maxInlineBytes;
  if (!attributesOf) {
    const koffi: typeof import('koffi').default = createRequire(import.meta.url)('koffi');
    attributesOf = koffi.load('kernel32.dll').func('uint32 GetFileAttributesW(str16 path)');
  }
  return (attributesOf(toNamespacedPath(path)) & remoteAttributes) !== 0;
}

/** Before macOS 14, iCloud replaced the file with a hidden stub of another name. */
export function hasCloudStub(path: string): boolean {
  return existsSync(join(dirname(path), `.${basename(path)}.icloud`));
}
