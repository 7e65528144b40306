import { type FSWatcher, realpathSync, watch } from 'node:fs';
import { dirname } from 'node:path';

// Editors save in several steps, so a change is reported only after this much quiet.
const settleMs = 60;
const pollMs = 1000;

/** Calls `onChange` when the file may have changed. Returns a function that stops watching. */
export function followFile(path: string, onChange: () => void): () => void {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;

  function lookIn(ms: number): void {
    clearTimeout(timer);
    timer = setTimeout(look, ms);
  }

  function unwatch(): void {
    for (const watcher of watchers) watcher.close();
    watchers = [];
  }

  // This watches the folder, because saving by rename replaces the file. It starts over each time, because
  // the folder can be replaced too.
  function look(): void {
    unwatch();
    const soon = (): void => lookIn(settleMs);
    try {
      for (const folder of new Set([dirname(path), dirname(realpathSync(path))]))
        watchers.push(watch(folder, soon).on('error', soon));
    } catch {
      // The file is missing, or the system has no watches left.
      lookIn(pollMs);
    }
    onChange();
  }

  look();
  return () => {
    clearTimeout(timer);
    unwatch();
  };
}
