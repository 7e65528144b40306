import type { AppFormat } from '#core/clips/clip.ts';
import type { ContentFolder } from '../../base/encryption/content-folder.ts';

/**
 * Stores the formats that only the copying app understands, in a file named by the entry's id. The file is a
 * line of JSON with each format's name and size, and then their bytes.
 */
export interface AppFormatStore {
  write(id: string, formats: AppFormat[]): void;
  /** An entry pastes without them too, so a file that is missing or cut short gives none. */
  read(id: string): AppFormat[];
  sizeOf(id: string): number;
  remove(id: string): void;
  ids(): string[];
}

interface Header {
  formatVersion: number;
  sizes: [name: string, bytes: number][];
}

const formatVersion = 1;

export function appFormatStore(files: ContentFolder, onGrowth: (bytes: number) => void): AppFormatStore {
  // An id can come from a backup, and must not name another path.
  const nameOf = (id: string): string => id.replace(/\W/g, '_');
  return {
    write(id, formats) {
      const header: Header = { formatVersion, sizes: formats.map(({ name, bytes }) => [name, bytes.length]) };
      const parts = [Buffer.from(`${JSON.stringify(header)}\n`), ...formats.map(({ bytes }) => bytes)];
      const data = Buffer.concat(parts);
      onGrowth(data.length);
      files.write(nameOf(id), data);
    },
    read(id) {
      try {
        const data = files.read(nameOf(id));
        if (!data) return [];
        let at = data.indexOf('\n') + 1;
        const header: Header = JSON.parse(data.toString('utf8', 0, at));
        const formats = header.sizes.map(([name, size]) => {
          at += size;
          return { name, bytes: data.subarray(at - size, at) };
        });
        return header.formatVersion === formatVersion && at === data.length ? formats : [];
      } catch {
        return [];
      }
    },
    sizeOf: (id) => files.sizeOf(nameOf(id)) ?? 0,
    remove: (id) => files.remove(nameOf(id)),
    ids: files.names,
  };
}
