import { randomUUID } from 'node:crypto';
import type { Check } from '#core/protocol/state.ts';
import { createQueue } from '../../../base/async/queue.ts';
import { toHubError } from '../../../base/failure.ts';
import type { NotifyUser } from '../../../base/feature.ts';
import { errorFields } from '../../../base/logs/logger.ts';
import { recordsProblem } from '../../../store/holds/space-holds.ts';
import { learnHolds } from '../../../store/ledger/hold-changes.ts';
import { listRecordFiles, type RecordFile } from '../../../store/spaces/record-files.ts';
import type { FollowContext } from '../context.ts';
import type { SeenFile } from '../observe.ts';
import type { FollowedSpace } from '../presence.ts';
import { forgetAsRecorded } from './forgetting.ts';
import type { RecordLine } from './lines.ts';
import { publishHolds } from './publish-holds.ts';
import { concerns, publishSaves, repairSegments, type Unpublished } from './publish-saves.ts';
import { readRecords } from './read.ts';
import { receiveSave } from './receive.ts';

/** Exchanges what is known of saves and holds with the other machines that use the spaces. */
export interface SpaceRecords {
  /** Reads what is new in the online spaces, and writes what is due. Returns the paths to look at again. */
  sync(): Promise<string[]>;
  /** Does the writing alone, and the reading that it needs. */
  publish(): Promise<void>;
  /** Gives waiting records their files. Returns the paths to look at again. */
  filesArrived(files: SeenFile[]): Promise<string[]>;
  hasUnpublished(): boolean;
  /** A cheap test of whether `sync` has anything to do for a space. */
  isBehind(root: string): boolean;
  /** Why the records of some space could not be written, if they could not. */
  failure(): string | undefined;
  check(): Check;
  settled(): Promise<unknown>;
}

const batchSaves = 100;

export function createSpaceRecords(context: FollowContext, notifyUser: NotifyUser): SpaceRecords {
  const { paths, archive, presence, log, pace } = context;
  const { database } = archive;
  const queue = createQueue();
  const failures = new Map<string, string>();
  const marks: string[] = [];
  let hasUnmatchedLines = true;
  let waitingFor: string | undefined;
  /** The saves up to this number are published, or are waiting for a space that could not be written. */
  let tried = 0;

  const distinctSpaces = (): FollowedSpace[] =>
    presence
      .spaces()
      .filter(({ root }, index, all) => all.findIndex((other) => other.root === root) === index);

  /** Returns false if the space is offline or the task failed. One space's fault must not stop the others. */
  async function attempt(space: FollowedSpace, task: () => Promise<unknown>): Promise<boolean> {
    if (!space.mount) return false;
    try {
      await task();
      return true;
    } catch (error) {
      await pace();
      if (!failures.has(space.root)) log.warn('records.failed', errorFields(error));
      failures.set(space.root, `${space.name}: ${toHubError(error).message}`);
      return false;
    }
  }

  async function read({ root }: FollowedSpace): Promise<void> {
    const { files, marks: added } = await readRecords(context, root);
    for (const mark of added) marks.push(mark);
    hasUnmatchedLines ||= files.length > 0;
    if (await repairSegments(context, root, files)) await readRecords(context, root);
  }

  /** A new space, and one whose sharing was turned on or off, needs every save looked at. So does an upgrade. */
  function queueAllIfSpacesChanged(): void {
    const roots = JSON.stringify(presence.spaces().map(({ root }) => root));
    const summary = JSON.stringify(presence.spaces().map(({ root, sharing }) => [root, sharing]));
    if (database.note('publishedSpaces') === summary) return;
    database.transaction('quick', () => {
      for (const table of ['recordLines', 'recordFiles'])
        database.run(`DELETE FROM ${table} WHERE root NOT IN (SELECT value FROM json_each(?))`, roots);
      database.run(
        `INSERT OR IGNORE INTO unpublished (id)
         SELECT id FROM entries WHERE salt IS NOT NULL UNION ALL SELECT id FROM recordLines WHERE id != ''`,
      );
      database.setNote('publishedSpaces', summary);
    });
    tried = 0;
  }

  async function publishQueued(spaces: FollowedSpace[]): Promise<void> {
    for (;;) {
      await pace();
      const saves = database.all<Unpublished>(
        'SELECT * FROM unpublished WHERE number > ? ORDER BY number LIMIT ?',
        tried,
        batchSaves,
      );
      if (saves.length === 0) return;
      const done = new Set(saves);
      for (const space of spaces) {
        const own = saves.filter(({ id }) => concerns(context, space, id));
        const write = async (): Promise<unknown> => (await publishSaves(context, space, own)) && read(space);
        if (own.length > 0 && (failures.has(space.root) || !(await attempt(space, write))))
          for (const save of own) done.delete(save);
      }
      tried = saves.at(-1)?.number ?? tried;
      if (done.size > 0)
        database.transaction('quick', () => {
          for (const { number } of done) database.run('DELETE FROM unpublished WHERE number = ?', number);
        });
    }
  }

  async function exchange(): Promise<void> {
    const spaces = distinctSpaces();
    failures.clear();
    for (const space of spaces) await attempt(space, () => read(space));
    await learnHolds(context, { correlationId: randomUUID(), log });
    queueAllIfSpacesChanged();
    await forgetAsRecorded(context, marks.splice(0), notifyUser);
    await publishQueued(spaces);
    for (const space of spaces) await attempt(space, () => publishHolds(context, space));
  }

  async function receive(condition: string, ...values: string[]): Promise<string[]> {
    const revisit: string[] = [];
    const waiting = database.all<RecordLine>(
      `SELECT number FROM recordLines WHERE path IS NOT NULL AND ${condition}`,
      ...values,
    );
    for (const { number } of waiting) {
      await pace();
      const line = database.one<RecordLine>('SELECT * FROM recordLines WHERE number = ?', number);
      revisit.push(...((line && receiveSave(context, line)) ?? []));
    }
    if (revisit.length > 0) archive.changed.emit();
    return revisit;
  }

  function failure(): string | undefined {
    const offline = presence.spaces().flatMap(({ name, mount }) => (mount ? [] : `${name} is offline.`));
    const reasons = [...offline, ...failures.values()].join(' ');
    return reasons
      ? `${reasons} Other machines learn of its new saves and holds once that is over.`
      : undefined;
  }

  return {
    settled: queue.drained,
    hasUnpublished: () => database.one('SELECT 1 FROM unpublished WHERE number > ?', tried) !== undefined,
    isBehind(root) {
      if (failures.has(root) || waitingFor) return true;
      const { files, unready } = listRecordFiles(root);
      const sql = 'SELECT name, stamp FROM recordFiles WHERE root = ?';
      const known = new Map(database.all<RecordFile>(sql, root).map(({ name, stamp }) => [name, stamp]));
      return (
        unready.length > 0 ||
        files.length !== known.size ||
        files.some(({ name, stamp }) => known.get(name) !== stamp)
      );
    },
    publish: () =>
      queue.run(async () => {
        await presence.refresh();
        await exchange();
      }),
    sync: () =>
      queue.run(async () => {
        tried = 0;
        await exchange();
        waitingFor = recordsProblem(paths);
        if (!hasUnmatchedLines) return [];
        hasUnmatchedLines = false;
        return receive(
          `(sha256 IS NULL OR EXISTS (SELECT 1 FROM diskFiles WHERE diskFiles.path = recordLines.path)
            OR EXISTS (SELECT 1 FROM diskFiles WHERE diskFiles.sha256 = recordLines.sha256))`,
        );
      }),
    async filesArrived(files) {
      if (files.length === 0) return [];
      // A page waits for its `.txt` file too.
      const places = files.flatMap(({ path }) => [path, path.replace(/\.txt$/, '.html')]);
      const among = (column: string): string => `${column} IN (SELECT value FROM json_each(?))`;
      return [
        ...(await receive(among('path'), JSON.stringify(places))),
        ...(await receive(among('sha256'), JSON.stringify(files.map(({ sha256 }) => sha256)))),
        ...(await receive('sha256 IS NULL')),
      ];
    },
    failure,
    check() {
      const detail = [failure(), waitingFor].filter(Boolean).join(' ');
      return {
        name: 'spaces',
        status: detail ? 'warning' : 'ok',
        detail: detail || 'Every space is online.',
      };
    },
  };
}
