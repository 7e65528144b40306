import { createRequire } from 'node:module';

const folderIds = { Documents: 0x05, Desktop: 0x10 };
const maxPathBytes = 520;

/** Where Windows keeps one of the user's folders, which OneDrive or a policy may have moved. */
export function knownFolder(name: keyof typeof folderIds): string | undefined {
  const koffi: typeof import('koffi').default = createRequire(import.meta.url)('koffi');
  const find = koffi
    .load('shell32.dll')
    .func('int32 SHGetFolderPathW(void *owner, int id, void *token, uint32 flags, void *path)');
  const path = Buffer.alloc(maxPathBytes);
  return find(null, folderIds[name], null, 0, path) === 0
    ? path.toString('utf16le').split('\0', 1)[0]
    : undefined;
}
