import { type FSWatcher, realpathSync, watch } from 'node:fs';
import { dirname } from 'node:path';

// Editors save in several steps, so a change is reported only after this much quiet.
const settleMs = 60;
const pollMs = 1000;

/** Calls `onChange` when the file may have changed. Returns a function that stops watching. */
export function watchForChanges(path: string, onChange: () => void): () => void {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;

  function checkAfter(ms: number): void {
    clearTimeout(timer);
    timer = setTimeout(check, ms);
  }

  function unwatch(): void {
    for (const watcher of watchers) watcher.close();
    watchers = [];
  }

  // This watches the folder, because saving by rename replaces the file. It starts over each time, because
  // the folder can be replaced too.
  function check(): void {
    unwatch();
    const checkSoon = (): void => checkAfter(settleMs);
    try {
      for (const folder of new Set([dirname(path), dirname(realpathSync(path))]))
        watchers.push(watch(folder, checkSoon).on('error', checkSoon));
    } catch {
      // The file is missing, or the system has no watches left.
      checkAfter(pollMs);
    }
    onChange();
  }

  check();
  return () => {
    clearTimeout(timer);
    unwatch();
  };
}
