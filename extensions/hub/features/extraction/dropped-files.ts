import { appendFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { HubError } from '#core/errors.ts';
import { legalFileName } from '#core/saving/names.ts';
import { formatBytes } from '#core/text/measures.ts';
import { sha256 } from '../../base/digest.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import { makePrivateFolder } from '../../base/paths.ts';
import type { SettingsStore } from '../../store/settings/store.ts';

export interface DroppedFiles {
  receive: Handlers['extract.receive'];
  clear(): void;
}

/** A browser tells a page a dropped file's content but not its path. The copies last until the hub stops. */
export function createDroppedFiles({
  paths,
  settings,
}: {
  paths: Paths;
  settings: SettingsStore;
}): DroppedFiles {
  const root = join(paths.cache, 'dropped');
  const clear = (): void => rmSync(root, { recursive: true, force: true });
  clear();
  return {
    clear,
    receive({ key, name, base64 }) {
      const folder = join(root, sha256(key).slice(0, 16));
      const { stem, extension } = legalFileName(name);
      const path = join(folder, stem + extension);
      makePrivateFolder(folder);
      appendFileSync(path, Buffer.from(base64, 'base64'), { mode: 0o600 });
      const limit = settings.values()['localOcr.maxFileBytes'];
      if (statSync(path).size <= limit) return { path };
      rmSync(folder, { recursive: true });
      throw new HubError(
        'too_large',
        `The file is larger than ${formatBytes(limit)}. Raise localOcr.maxFileBytes to read it.`,
      );
    },
  };
}
