import type { Clip } from '#core/clips/clip.ts';
import type { Offer } from '#core/clips/offer.ts';
import { type ClipView, viewOf } from '#core/clips/view.ts';
import { HubError, hasCode } from '#core/errors.ts';
import { createQueue } from '../../base/async/queue.ts';
import { createSignal, type Signal } from '../../base/async/signal.ts';
import { explain } from '../../base/failure.ts';
import type { StateChanged, Tell } from '../../base/feature.ts';
import type { LoggerFactory } from '../../base/logs/logger.ts';
import { errorFields } from '../../base/logs/logger.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { entriesWithIdentity } from '../../store/archive/entries.ts';
import { identityOf } from '../../store/archive/rows.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import { classified } from './classify.ts';
import { type Outcome, readCopy, withheld } from './read-copy.ts';

interface Dependencies {
  desktop: Desktop;
  settings: SettingsStore;
  archive: Archive;
  logger: LoggerFactory;
  tell: Tell;
  stateChanged: StateChanged;
}

export interface Capture {
  /** Resolves when every copy made so far has been dealt with. */
  settled(): Promise<void>;
  /** The latest copy, or an error that says why there is none. */
  latest(): Promise<Clip>;
  view(options?: { whole: boolean }): ClipView;
  /** What the user copies from now on, once it has passed the privacy check. */
  copied: Signal<Clip>;
  /** Writes to the clipboard without adding to history. `offRecord` also keeps it out when it comes back. */
  put(clip: Clip, options?: { offRecord: boolean }): Promise<void>;
  /** Treats a copy that arrives in a message as one made on the desktop. One that is refused changes nothing. */
  take(offer: Offer): Promise<void>;
  /** Lets go of the current clip if it is this one. */
  drop(identity: string): void;
  dropped: Signal<string>;
  stop(): void;
}

export async function captureClipboard({
  desktop,
  settings,
  archive,
  tell,
  stateChanged,
  logger,
}: Dependencies): Promise<Capture> {
  const log = logger('clipboard-monitor');
  const { database } = archive;
  // Copies are read at once, side by side, and take effect in order.
  const queue = createQueue();
  let current: Outcome = {};
  let newEntryId: string | undefined;
  let offRecordIdentity: string | undefined;
  let stopped = false;
  const [copied, dropped] = [createSignal<Clip>(), createSignal<string>()];

  function inOrder(step: () => void | Promise<void>): void {
    queue
      .run(() => (stopped ? undefined : step()))
      .catch((error: unknown) => {
        log.error('clip.failed', errorFields(error));
        tell({ level: 'error', title: 'The copy is not in history', message: explain(error).message });
      });
  }

  function show(outcome: Outcome): void {
    current = outcome;
    stateChanged('clip');
  }

  function accept(outcome: Outcome, inherited: boolean): void {
    const { clip, refusal } = outcome;
    const superseded = outcome.revisesPrevious ? newEntryId : undefined;
    newEntryId = undefined;
    show(outcome);
    if (refusal) log.info('clip.withheld', { reason: refusal.reason, ...errorFields(refusal.error) });
    if (refusal?.reason === 'too_large')
      tell({ level: 'error', title: 'Copy too large', message: refusal.error.message });
    // A clipboard manager takes over what the hub has put there, which looks like a new copy of it.
    if (clip && offRecordIdentity && identityOf(clip.content) === offRecordIdentity) return;
    offRecordIdentity = undefined;
    if (clip && !inherited && !refusal) copied.emit(clip);
    // A restart finds this copy again without what ruled it out: the pause, the window's title, the forgetting.
    database.setFlag('skip-inherited', refusal?.error.code === 'clip_withheld');
    if (!clip || refusal || !settings.values()['history.enabled']) return;
    const [known] = entriesWithIdentity(database, identityOf(clip.content));
    // Its source was read better when it was copied than it can be now.
    if (inherited && known) return void show({ clip: { ...clip, source: JSON.parse(known.source) } });
    const { id } = archive.remember(clip, superseded);
    if (!known || known.id === superseded) newEntryId = id;
    log.debug('clip.recorded', { type: clip.content.type });
  }

  await desktop
    .watchClipboard({
      copied(inspect, inherited) {
        const reading =
          inherited && database.hasFlag('skip-inherited')
            ? withheld('inherited')
            : readCopy(inspect, settings);
        inOrder(async () => {
          const outcome = await reading;
          if (!stopped) accept(outcome, inherited);
        });
      },
      cleared: () => inOrder(() => show({})),
      orphaned: (restore) =>
        inOrder(() =>
          current.clip && !current.refusal && settings.values()['clipboard.keepAfterExit']
            ? restore(current.clip.content)
            : undefined,
        ),
    })
    .catch((error: unknown) => log.debug('clipboard.unavailable', errorFields(error)));

  async function settled(): Promise<void> {
    await desktop.awaitPendingCopy().catch((error: unknown) => {
      // With no desktop, there can still be a clip that came in a message.
      if (!current.clip || !hasCode(error, 'no_desktop')) throw error;
    });

    await queue.drained();
  }

  return {
    settled,
    copied,
    async latest() {
      await settled();
      if (current.clip) return current.clip;
      throw (
        current.refusal?.error ??
        new HubError('clipboard_empty', 'The clipboard is empty. Copy something first.')
      );
    },
    view(options) {
      const { clip, refusal } = current;
      return {
        ...viewOf(clip, options),
        ...(refusal && { fragments: [] }),
        withheld: refusal && { reason: refusal.reason, message: refusal.error.message },
      };
    },
    put: (clip, options) =>
      queue.run(async () => {
        await desktop.writeClipboard(clip.content);
        offRecordIdentity = options?.offRecord ? identityOf(clip.content) : undefined;
        if (options?.offRecord) database.setFlag('skip-inherited', true);
        show({ clip: classified(clip) });
      }),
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
        accept(outcome, false);
      }),
    dropped,
    drop(identity) {
      dropped.emit(identity);
      if (!current.clip || identityOf(current.clip.content) !== identity) return;
      database.setFlag('skip-inherited', true);
      show({});
    },
    stop() {
      stopped = true;
    },
  };
}
