import { createQueue } from '../../base/async/queue.ts';
import { type FolderWatcher, watchFolder } from '../../base/fs/folder-watcher.ts';
import { diskFilesAt, isInside } from '../../store/archive/disk-files.ts';
import { recordsFolder } from '../../store/spaces/record-files.ts';
import type { FollowContext } from './context.ts';
import { statsIfReadable } from './observe.ts';
import type { FollowedSpace } from './presence.ts';
import { batchFiles, type PassedOver, reconcile } from './reconcile.ts';
import type { SpaceRecords } from './records/sync.ts';
import { type Depth, isIndexable, pathsOutside, type Suspects, scanFolder } from './scan.ts';

/** Keeps search in line with the files in the spaces. */
export interface Follower {
  /** Scans every space, and resolves when all that it found is indexed. */
  catchUp(depth: Exclude<Depth, 'changes'>): Promise<{ added: number; unreadable: number }>;
  /** True while a `catchUp` is looking at which spaces there are, so that it will scan any that it meets. */
  isCatchingUp(): boolean;
  /** Takes in the records that have arrived, without waiting for their event. */
  readRecords(): Promise<void>;
  /** Runs a task while nothing else follows the disk. It returns the paths to look at again afterwards. */
  exclusively(task: () => Promise<string[]>): Promise<void>;
  /** Starts watching, and scanning from time to time. Returns the stop function. */
  watch(): () => void;
  settled(): Promise<unknown>;
}

interface Watched {
  identity: string;
  watcher: FolderWatcher;
  scanAt: number;
}

// Programs write in several steps, which are taken together if they come within this time.
const gatherMs = 200;
const tickMs = 3000;
// The system drops events without a word once 16,384 are waiting, so a burst is followed by a scan.
const burstEvents = 5000;
// Where events come, a scan only catches the few changes that raise none. Its pause grows with the space, which
// bounds its share of the processor. Where they may not come, the pause is a multiple of the last scan's time.
const watchedRest = { minMs: 5000, msPerFile: 100 };
const unwatchedRestFactor = 20;
// A large file that keeps changing is read less often, so that it cannot keep the hub busy.
const maxGatherMs = 4000;

export function createFollower(
  context: FollowContext,
  records: SpaceRecords,
  report: (error: unknown) => void,
): Follower {
  const { archive, presence, log } = context;
  const queue = createQueue();
  const watched = new Map<string, Watched>();
  const passedOver: PassedOver = new Map();
  const backlog = new Set<string>();
  const totals = { added: 0, unreadable: new Set<string>() };
  let events = new Map<string, boolean>();
  let [eventCount, isWatching, isCatchingUp] = [0, false, false];
  let nextGatherMs = gatherMs;
  let gathering: NodeJS.Timeout | undefined;
  let draining: Promise<void> | undefined;

  const newSuspects = (): Suspects => ({ changed: new Set(), unread: new Set() });

  async function follow(paths: Iterable<string>): Promise<void> {
    const { postponed, busy, added, unreadable, hasChanged } = await reconcile(context, paths, passedOver);
    for (const path of postponed) backlog.add(path);
    for (const path of busy) onEvent(path, true);
    for (const path of unreadable) totals.unreadable.add(path);
    totals.added += added.length;
    for (const path of await records.filesArrived(added)) backlog.add(path);
    if (hasChanged) archive.changed.emit();
  }

  /** Each batch queues by itself, so that a new change does not wait for a large folder's first reading. */
  function drain(): Promise<void> {
    draining ??= (async () => {
      while (backlog.size > 0) {
        const batch: string[] = [];
        for (const path of backlog) if (batch.push(path) === batchFiles) break;
        for (const path of batch) backlog.delete(path);
        await queue.run(() => follow(batch));
      }
    })().finally(() => {
      draining = undefined;
    });
    return draining;
  }

  async function followSuspects({ changed, unread }: Suspects): Promise<void> {
    const isListed = (path: string): boolean => diskFilesAt(archive.database, path).length > 0;
    // New files matter to the changed ones only as where those may have moved to.
    const mayWait = changed.size === 0 && unread.size > batchFiles;
    const urgent = new Set(changed);
    for (const path of unread)
      (mayWait || (unread.size > batchFiles && isListed(path)) ? backlog : urgent).add(path);
    await follow(urgent);
  }

  async function scan(spaces: FollowedSpace[], depth: Depth, suspects: Suspects): Promise<void> {
    for (const space of spaces) {
      const started = performance.now();
      const own = watched.get(space.root);
      own?.watcher.add(recordsFolder(space.root));
      const cost = await scanFolder(context, space, space.root, {
        depth,
        suspects,
        onFolder: (path) => own?.watcher.add(path),
      });
      const restMs =
        own?.watcher.isComplete() && !space.mount?.isRemote
          ? Math.max(watchedRest.minMs, cost * watchedRest.msPerFile)
          : (performance.now() - started) * unwatchedRestFactor;
      if (own) own.scanAt = performance.now() + restMs;
    }
  }

  function updateWatchers(): void {
    const online = new Map(
      presence.spaces().flatMap(({ root, mount }) => (mount && isWatching ? [[root, mount]] : [])),
    );
    for (const [root, { identity, watcher }] of watched) {
      if (online.get(root)?.identity === identity) continue;
      watcher.close();
      watched.delete(root);
    }
    for (const [root, { identity }] of online) {
      if (watched.has(root)) continue;
      const watcher = watchFolder(root, onEvent);
      watcher.add(root);
      watched.set(root, { identity, watcher, scanAt: 0 });
    }
  }

  const catchUp: Follower['catchUp'] = async (depth) => {
    const addedBefore = totals.added;
    await queue.run(async () => {
      const started = performance.now();
      isCatchingUp = true;
      await presence.refresh().finally(() => {
        isCatchingUp = false;
      });
      updateWatchers();
      totals.unreadable.clear();
      if (depth === 'everything') passedOver.clear();
      const suspects = newSuspects();
      // Only the user can say that the files of an offline space have moved to another.
      await scan(
        presence.spaces().filter(({ mount }) => mount || depth === 'everything'),
        depth,
        suspects,
      );
      for (const path of pathsOutside(context)) suspects.changed.add(path);
      await syncRecords();
      await followSuspects(suspects);
      if (isWatching)
        log.info('spaces.scanned', { waiting: backlog.size, ms: Math.round(performance.now() - started) });
    });
    await drain();
    return { added: totals.added - addedBefore, unreadable: totals.unreadable.size };
  };

  async function syncRecords(): Promise<void> {
    for (const path of await records.sync()) backlog.add(path);
  }

  function onEvent(path: string, isRename: boolean): void {
    if (!isWatching) return;
    if (++eventCount <= burstEvents) events.set(path, isRename || Boolean(events.get(path)));
    gathering ??= setTimeout(() => queue.run(followEvents).then(drain).catch(report), nextGatherMs).unref();
  }

  async function followEvents(): Promise<void> {
    const [paths, isBurst] = [events, eventCount > burstEvents];
    [events, eventCount, gathering] = [new Map(), 0, undefined];
    await presence.refresh();
    const suspects = newSuspects();
    let hasRecords = isBurst;
    if (isBurst)
      await scan(
        presence.spaces().filter(({ mount }) => mount),
        'changes',
        suspects,
      );
    for (const [path, isRename] of paths) {
      await context.pace();
      const space = presence.spaces().find(({ root }) => root === path || isInside(path, root));
      if (!space?.mount) continue;
      const [watcher, ownRecords] = [watched.get(space.root)?.watcher, recordsFolder(space.root)];
      if (path === ownRecords || isInside(path, ownRecords)) {
        watcher?.add(ownRecords);
        hasRecords = true;
        continue;
      }
      const stats = await statsIfReadable(path, space);
      if (diskFilesAt(archive.database, path).length > 0) suspects.changed.add(path);
      else if (stats?.isFile() && isIndexable(context, space, path)) suspects.unread.add(path);
      if (isRename && !stats?.isFile())
        await scanFolder(context, space, path, {
          depth: 'changes',
          suspects,
          onFolder: (folder) => watcher?.add(folder),
        });
    }
    if (hasRecords) await syncRecords();
    const started = performance.eventLoopUtilization();
    await followSuspects(suspects);
    const { active } = performance.eventLoopUtilization(started);
    nextGatherMs = Math.min(Math.max(gatherMs, active * 2), maxGatherMs);
  }

  async function tick(): Promise<void> {
    if (await presence.mayHaveChanged()) await presence.refresh();
    const due = presence
      .spaces()
      .filter(({ root }) => (watched.get(root)?.scanAt ?? Number.NaN) <= performance.now());
    if (draining || due.length === 0) return;
    await queue.run(async () => {
      const suspects = newSuspects();
      await scan(
        presence.spaces().filter(({ root, mount }) => mount && due.some((space) => space.root === root)),
        'changes',
        suspects,
      );
      const isRecordsBehind = due.some(({ root }) => records.isBehind(root));
      if (suspects.changed.size + suspects.unread.size === 0 && !isRecordsBehind) return;
      await presence.refresh();
      if (isRecordsBehind) await syncRecords();
      await followSuspects(suspects);
    });
    drain().catch(report);
  }

  return {
    catchUp,
    isCatchingUp: () => isCatchingUp,
    async readRecords() {
      await presence.refresh();
      await syncRecords();
      if (isWatching) drain().catch(report);
    },
    settled: queue.drained,
    async exclusively(task) {
      await queue.run(async () => follow(await task()));
      await drain();
    },
    watch() {
      isWatching = true;
      const timer = setTimeout(() => {
        tick()
          .catch(report)
          .finally(() => isWatching && timer.refresh());
      }, tickMs).unref();
      return () => {
        isWatching = false;
        clearTimeout(timer);
        clearTimeout(gathering);
        updateWatchers();
      };
    },
  };
}
