import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type WindowCredentials, windowCredentialsSchema } from '#core/protocol/methods/window.ts';
import { replaceFile } from '../../base/fs/durable.ts';
import type { Paths } from '../../base/paths.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';

/** Brings the native window back when it is lost. Only `stop` ends it for good. */
export interface WindowKeeper {
  attached(credentials: WindowCredentials): void;
  pageShown(): void;
  lost(): void;
  /** The credentials of the window that a crashed hub left behind. */
  saved(): WindowCredentials | undefined;
  /** The runtime keeps ending before it shows a page, so a browser should be used. */
  hasGivenUp(): boolean;
  stop(): void;
}

const [firstDelayMs, maxDelayMs] = [250, 30_000];
const healthyAfterMs = 10_000;
const maxFailedStarts = 4;

export function createWindowKeeper(
  paths: Paths,
  desktop: Desktop,
  reopen: () => Promise<unknown>,
): WindowKeeper {
  const file = join(paths.run, 'window-credentials');
  let [quickLosses, failedStarts, openedAt] = [0, 0, performance.now()];
  let timer: NodeJS.Timeout | undefined;
  let stopped = false;

  function reopenOnceConnected(): void {
    if (desktop.isUnreachable) {
      timer = setTimeout(reopenOnceConnected, firstDelayMs);
      return;
    }
    timer = undefined;
    openedAt = performance.now();
    failedStarts++;
    reopen().catch(() => failedStarts <= maxFailedStarts && lost());
  }

  function lost(): void {
    if (stopped || timer) return;
    quickLosses = performance.now() - openedAt > healthyAfterMs ? 0 : quickLosses + 1;
    timer = setTimeout(reopenOnceConnected, Math.min(firstDelayMs * 2 ** quickLosses, maxDelayMs));
  }

  return {
    lost,
    attached(credentials) {
      try {
        replaceFile(file, JSON.stringify(credentials));
      } catch {
        // On a full disk the window still works. After a crash, the next hub opens another.
      }
    },
    pageShown() {
      failedStarts = 0;
    },
    saved() {
      try {
        return windowCredentialsSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
      } catch {
        return undefined;
      }
    },
    hasGivenUp: () => failedStarts > maxFailedStarts,
    stop() {
      stopped = true;
      clearTimeout(timer);
      rmSync(file, { force: true });
    },
  };
}
