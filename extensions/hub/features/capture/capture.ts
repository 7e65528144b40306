import { setTimeout as sleep } from 'node:timers/promises';
import { type Clip, type Content, textOf } from '#core/clips/clip.ts';
import type { Offer, OfferedFormat } from '#core/clips/offer.ts';
import { afterPauseMessage } from '#core/clips/privacy.ts';
import { type ClipView, viewOf } from '#core/clips/view.ts';
import { HubError, hasCode } from '#core/errors.ts';
import { createQueue } from '../../base/async/queue.ts';
import { createSignal, type Signal } from '../../base/async/signal.ts';
import { toHubError } from '../../base/failure.ts';
import type { NotifyUser, StateChanged } from '../../base/feature.ts';
import type { LoggerFactory } from '../../base/logs/logger.ts';
import { errorFields } from '../../base/logs/logger.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { entriesWithIdentity, findEntry } from '../../store/archive/entries.ts';
import { type EntryRow, identityOf } from '../../store/archive/rows.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import { readAppFormats } from './app-formats.ts';
import { watchBursts } from './bursts.ts';
import { classified } from './classify.ts';
import { trackLastCopy } from './last-copy.ts';
import { type Outcome, readCopy, withheld, withheldIfSecret } from './read-copy.ts';

interface Dependencies {
  desktop: Desktop;
  settings: SettingsStore;
  archive: Archive;
  logger: LoggerFactory;
  notifyUser: NotifyUser;
  stateChanged: StateChanged;
}

export interface Capture {
  /** Why the clipboard is not being watched, if it is not. */
  watchFailure: string | undefined;
  /** Resolves when every copy made so far has been processed. */
  settled(): Promise<void>;
  /** Returns the latest copy, or throws an error that says why there is none. */
  latest(): Promise<Clip>;
  view(options?: { whole: boolean }): ClipView;
  /** Emits each new copy that passes the privacy check. */
  copied: Signal<Clip>;
  /**
   * Writes to the clipboard without adding to history. With `skipHistory`, the clip also stays out of history
   * if a clipboard manager or a restart offers it again.
   */
  put(clip: Clip, options?: { skipHistory: boolean }): Promise<void>;
  /**
   * For a result that will take a while. The function that it returns writes the result like `put` with
   * `skipHistory`, unless something newer is on the clipboard by then, and says whether it did.
   */
  putLater(): (clip: Clip) => Promise<boolean>;
  /** Handles a copy from an API call like one made on the desktop. A refused copy changes nothing. */
  take(offer: Offer): Promise<void>;
  /** Clears the current clip if it has this identity. */
  drop(identity: string): void;
  dropped: Signal<string>;
  /** Resolves when the copies that have been read are in history. */
  stop(): Promise<void>;
}

const stopWaitMs = 2000;

export async function captureClipboard({
  desktop,
  settings,
  archive,
  notifyUser,
  stateChanged,
  logger,
}: Dependencies): Promise<Capture> {
  const log = logger('clipboard-monitor');
  const { database } = archive;
  // Copies are read concurrently as they arrive, and this queue applies them in order.
  const queue = createQueue();
  const bursts = watchBursts();
  const lastCopy = trackLastCopy(database);
  let current: Outcome = {};
  let newEntryId: string | undefined;
  let skipHistoryIdentity: string | undefined;
  let recording: Promise<unknown> | undefined;
  // Copies and requests for a result are numbered in order. A result is written only over something older.
  let [lastSerial, clipboardSerial] = [0, 0];
  let stopped = false;
  let watchFailure: string | undefined;
  const [copied, dropped] = [createSignal<Clip>(), createSignal<string>()];

  function inOrder(step: () => void | Promise<void>): void {
    queue
      .run(() => (stopped ? undefined : step()))
      .catch((error: unknown) => {
        log.error('clip.failed', errorFields(error));
        notifyUser({
          level: 'error',
          title: 'The copy is not in history',
          message: toHubError(error).message,
        });
      });
  }

  function show(outcome: Outcome): void {
    current = outcome;
    stateChanged('clip');
  }

  async function accept(outcome: Outcome, inherited: boolean): Promise<void> {
    const { clip, refusal, reoffer } = outcome;
    if (outcome.isRepeat) return void show(outcome);
    const last = lastCopy.outcome();
    if (reoffer && clip && last?.clip && isKeptPartOf(clip.content, last.clip.content))
      return void show(last);
    const superseded = outcome.revisesPrevious ? newEntryId : undefined;
    newEntryId = undefined;
    if (!clip || !current.clip || identityOf(clip.content) !== identityOf(current.clip.content))
      clipboardSerial = ++lastSerial;
    show(outcome);
    if (refusal) log.info('clip.withheld', { reason: refusal.reason, ...errorFields(refusal.error) });
    if (refusal?.reason === 'too_large')
      notifyUser({ level: 'error', title: 'Copy too large', message: refusal.error.message });
    // A clipboard manager may take over a clip that the hub wrote, which looks like a new copy of it.
    if (clip && skipHistoryIdentity && identityOf(clip.content) === skipHistoryIdentity) return;
    skipHistoryIdentity = undefined;
    // A copy that failed to be read may not have had its privacy check, so it counts as private too.
    lastCopy.record(outcome, Boolean(refusal) && refusal?.reason !== 'too_large');
    if (!clip || refusal) return;
    const [known] = entriesWithIdentity(database, identityOf(clip.content));
    // A keeper may hold a copy of any age, such as one that was withheld or made while no hub ran.
    if (reoffer && (inherited || reoffer !== 'possible')) {
      const kept = known ? withStoredSource(clip, known) : { ...withheld('reoffered'), clip };
      lastCopy.record(kept, false);
      return void show(kept);
    }
    if (inherited && !known && database.hasFlag('forgot-unwatched')) return;
    if (!inherited) {
      database.setFlag('forgot-unwatched', false);
      copied.emit(clip);
    }
    if (!settings.values()['history.enabled']) return;
    if (inherited && known) return void show(withStoredSource(clip, known));
    const entry = bursts.ruledOut().then(() => archive.recordCopy(clip, superseded));
    recording = entry.catch(() => {});
    const { id, seq } = await entry;
    if (outcome.appFormats?.length) void keepAppFormats(id, seq, outcome.appFormats);
    if (!known || known.id === superseded) newEntryId = id;
    log.debug('clip.recorded', { type: clip.content.type });
  }

  async function keepAppFormats(id: string, seq: number, offered: OfferedFormat[]): Promise<void> {
    const formats = await readAppFormats(offered, settings.values()['clipboard.maxAppFormatBytes']);
    try {
      // The entry may have been forgotten or copied again meanwhile.
      if (formats.length > 0 && !stopped && findEntry(database, id)?.seq === seq)
        archive.appFormats.write(id, formats);
    } catch (error) {
      log.warn('clip.app-formats.failed', errorFields(error));
    }
  }

  function withAppFormats(content: Content): Content {
    const entry = archive.findInHistory(content);
    return entry ? { ...content, appFormats: archive.appFormats.read(entry.id) } : content;
  }

  await desktop
    .watchClipboard({
      copied(inspect, inherited) {
        bursts.copied();
        const earlierCopies = queue.drained();
        // After a restart the reason to withhold a copy, such as a pause or a window title, is no longer known.
        const reading =
          inherited && lastCopy.wasPrivate()
            ? withheld('inherited')
            : readCopy(inspect, settings, {
                async inherit(reoffer, app) {
                  bursts.release();
                  await earlierCopies;
                  return inherited ? undefined : lastCopy.inherit(reoffer, app);
                },
                afterReading: () => earlierCopies.then(bursts.ended),
              });
        // That a copy was withheld is recorded without delay, for a hub that starts after a crash.
        void Promise.resolve(reading).then(
          ({ refusal }) => refusal && refusal.reason !== 'cancelled' && bursts.release(),
        );
        inOrder(async () => {
          const outcome = await reading;
          if (!stopped) await accept(outcome, inherited);
        });
      },
      cleared: () => inOrder(() => show({})),
      orphaned: (restore) =>
        inOrder(() =>
          current.clip && !current.refusal && settings.values()['clipboard.keepAfterExit']
            ? restore(withAppFormats(current.clip.content))
            : undefined,
        ),
    })
    .catch((error: unknown) => {
      watchFailure = toHubError(error).message;
      log.debug('clipboard.unavailable', errorFields(error));
    });

  async function write(clip: Clip, skipHistory: boolean, serial: number): Promise<void> {
    await desktop.writeClipboard(clip.content);
    clipboardSerial = serial;
    skipHistoryIdentity = skipHistory ? identityOf(clip.content) : undefined;
    const content = { ...clip.content, appFormats: undefined };
    show(withheldIfSecret(classified({ ...clip, content }), settings));
    lastCopy.record(current, skipHistory);
  }

  function currentRefusal(): Outcome['refusal'] {
    const isResumed = current.refusal?.reason === 'paused' && !settings.values()['privacy.paused'];
    return isResumed
      ? { reason: 'paused', error: new HubError('clip_withheld', afterPauseMessage) }
      : current.refusal;
  }

  async function settled(): Promise<void> {
    await desktop.awaitPendingCopy().catch((error: unknown) => {
      // Without a desktop, there can still be a clip from an API call.
      if (!current.clip || !hasCode(error, 'no_desktop')) throw error;
    });
    bursts.release();
    await queue.drained();
  }

  return {
    watchFailure,
    settled,
    copied,
    async latest() {
      await settled();
      if (current.clip) return current.clip;
      throw (
        currentRefusal()?.error ??
        new HubError('clipboard_empty', 'The clipboard is empty. Copy something first.')
      );
    },
    view(options) {
      const [{ clip }, refusal] = [current, currentRefusal()];
      return {
        ...viewOf(clip, options),
        ...(refusal && { fragments: [] }),
        withheld: refusal && { reason: refusal.reason, message: refusal.error.message },
      };
    },
    put: (clip, options) => queue.run(() => write(clip, Boolean(options?.skipHistory), ++lastSerial)),
    putLater() {
      const requested = queue.run(() => ++lastSerial);
      return async (clip) => {
        const serial = await requested;
        await desktop.awaitPendingCopy().catch(() => {});
        return queue.run(async () => serial > clipboardSerial && write(clip, true, serial).then(() => true));
      };
    },
    take: (offer) =>
      queue.run(async () => {
        const outcome = await readCopy(async () => offer, settings);
        if (!outcome.clip)
          throw (
            outcome.refusal?.error ?? new HubError('invalid_input', 'The copy is blank. Give it content.')
          );
        await desktop.writeClipboard(outcome.clip.content).catch((error: unknown) => {
          if (!hasCode(error, 'no_desktop')) throw error;
        });
        await accept(outcome, false);
      }),
    dropped,
    drop(identity) {
      dropped.emit(identity);
      if (!lastCopy.outcome()) database.setFlag('forgot-unwatched', true);
      const last = lastCopy.outcome()?.clip;
      if (last && identityOf(last.content) === identity) lastCopy.record(withheld('forgotten'), true);
      if (current.clip && identityOf(current.clip.content) === identity) show({});
    },
    async stop() {
      bursts.release();
      // A stalled app must not hold up the exit.
      await Promise.race([queue.drained(), sleep(stopWaitMs, undefined, { ref: false })]);
      stopped = true;
      await recording;
    },
  };
}

/** The stored source is more accurate than one read now, long after the copy. */
function withStoredSource(clip: Clip, known: EntryRow): Outcome {
  return { clip: { ...clip, source: JSON.parse(known.source) } };
}

/** A keeper may keep only the text of a copy, which for files is their paths. */
function isKeptPartOf(part: Content, whole: Content): boolean {
  return part.type === 'picture' ? identityOf(part) === identityOf(whole) : textOf(part) === textOf(whole);
}
