import { plural } from '#core/text/measures.ts';
import { errorFields } from '../logs/logger.ts';
import type { Services } from '../services.ts';
import { createQueue } from '../system/queue.ts';
import { reindexSpaces } from './reindex.ts';

const dayMs = 86_400_000;
const expiryIntervalMs = 3_600_000;

/** Expires history, and rebuilds an archive that was replaced. `settled` resolves when neither is under way. */
export function startUpkeep({ archive, settings, spaces, tell, logger }: Services): {
  settled(): Promise<unknown>;
  stop(): void;
} {
  const log = logger('hub');
  const queue = createQueue();
  const inBackground = (task: () => Promise<void>) => (): void => {
    queue.run(task).catch((error: unknown) => log.error('archive.upkeep.failed', errorFields(error)));
  };

  const expire = inBackground(async () => {
    // Falling back to the default would delete what the user's longer setting keeps.
    if (settings.resolved().problems.some(({ key }) => key === '*' || key.startsWith('history'))) return;
    const removed = await archive.expire(Date.now() - settings.values()['history.days'] * dayMs);
    if (removed > 0) log.info('history.expired', { removed });
  });

  const rebuild = inBackground(async () => {
    if (!archive.database.hasFlag('reindex')) return;
    const files = await reindexSpaces(archive, spaces.list(), settings.values()['clipboard.maxBytes']);
    log.warn('archive.rebuilt', { files });
    tell({
      level: 'error',
      title: 'The archive was damaged',
      message: `It was set aside, and a new one was made from the ${plural(files, 'file')} in your spaces. History starts again.`,
    });
  });

  rebuild();
  expire();
  const timer = setInterval(expire, expiryIntervalMs).unref();
  const stops = [archive.database.onReplaced(rebuild), settings.onChange(expire), () => clearInterval(timer)];
  return {
    settled: queue.drained,
    stop() {
      for (const stop of stops) stop();
    },
  };
}
