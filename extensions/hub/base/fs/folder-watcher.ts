import { type FSWatcher, watch } from 'node:fs';
import { join, sep } from 'node:path';
import { hasCode } from '#core/errors.ts';

export interface FolderWatcher {
  /** Call this for each folder of the tree before listing it, so that no change falls between the two. */
  add(folder: string): void;
  /** False once the system has refused a watch. Changes can then be missed. */
  isComplete(): boolean;
  close(): void;
}

// Windows and macOS watch a whole tree at once. On Linux, Node would imitate that with a watch for every file.
const isRecursive = process.platform === 'win32' || process.platform === 'darwin';

/**
 * Reports the paths under `root` that may have changed. `isRename` is true if one may have come or gone, and `root`
 * itself is reported when events were lost.
 */
export function watchFolder(
  root: string,
  onChange: (path: string, isRename: boolean) => void,
): FolderWatcher {
  const watchers = new Map<string, FSWatcher>();
  let isComplete = true;

  function remove(folder: string): void {
    if (!watchers.has(folder)) return;
    for (const [path, watcher] of watchers) {
      if (path !== folder && !path.startsWith(join(folder, sep))) continue;
      watcher.close();
      watchers.delete(path);
    }
  }

  function add(folder: string): void {
    if (watchers.has(folder) || (isRecursive && folder !== root)) return;
    try {
      const watcher = watch(folder, { recursive: isRecursive, persistent: false }, (event, name) => {
        const path = name ? join(folder, name) : root;
        // A watch follows a folder that is moved, and would go on reporting its old path.
        if (event === 'rename' && path !== root) remove(path);
        onChange(path, event === 'rename' || !name);
      });
      watcher.on('error', () => {
        remove(folder);
        isComplete = false;
      });
      watchers.set(folder, watcher);
    } catch (error) {
      if (!hasCode(error, 'ENOENT', 'ENOTDIR', 'EACCES')) isComplete = false;
    }
  }

  return {
    add,
    isComplete: () => isComplete,
    close() {
      for (const watcher of watchers.values()) watcher.close();
      watchers.clear();
    },
  };
}
