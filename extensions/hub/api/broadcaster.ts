import type { HubEvent, Notice } from '#core/protocol/state.ts';
import { createSignal } from '../base/async/signal.ts';
import type { Emit, NotifyUser, StateChanged } from '../base/feature.ts';
import type { Desktop } from '../platform/desktop/desktop.ts';
import type { Archive } from '../store/archive/archive.ts';
import type { SettingsStore } from '../store/settings/store.ts';
import type { Catalogue } from '../store/spaces/catalogue.ts';
import type { ReadState } from './state.ts';
import type { Endpoint } from './transport/session.ts';

interface Dependencies {
  settings: SettingsStore;
  spaces: Catalogue;
  desktop: Desktop;
  readState: ReadState;
  onNotice?(notice: Notice): void;
  runAction(action: NonNullable<Notice['action']>): void;
}

/** Sends events, notices and the hub's state to whoever has subscribed. */
export interface Broadcaster {
  emit: Emit;
  notifyUser: NotifyUser;
  stateChanged: StateChanged;
  subscribe: Endpoint['subscribe'];
  /** Passes on the archive's changes too. */
  follow(archive: Archive): void;
  stop(): void;
}

export function createBroadcaster({
  settings,
  spaces,
  desktop,
  readState,
  onNotice,
  runAction,
}: Dependencies): Broadcaster {
  const events = createSignal<HubEvent>();
  let subscribers = 0;
  let recheck = true;
  let pendingState: NodeJS.Immediate | undefined;

  function stateEvent(): HubEvent {
    const data = readState({ recheck });
    recheck = false;
    return { event: 'state', data };
  }

  function stateChanged(only?: 'clip'): void {
    if (only !== 'clip') recheck = true;
    clearImmediate(pendingState);
    if (subscribers > 0) pendingState = setImmediate(() => events.emit(stateEvent()));
  }

  settings.onChange(stateChanged);
  spaces.onChange(stateChanged);
  desktop.onChange?.(stateChanged);

  return {
    emit: events.emit,
    follow(archive) {
      archive.limits.confirmed.on(() => stateChanged());
      archive.changed.on(() => events.emit({ event: 'entries-changed', data: null }));
    },
    stateChanged,
    notifyUser(notice) {
      onNotice?.(notice);
      events.emit({ event: 'notice', data: notice });
      // Not every desktop gives a notification a button.
      const hint = notice.action ? ` ${notice.action.label} in SmrtHub's window.` : '';
      if (notice.level !== 'info' || settings.values()['notifications.enabled'])
        desktop.notify({ ...notice, message: notice.message + hint }, runAction);
      stateChanged();
    },
    subscribe(listener) {
      recheck = true;
      listener(stateEvent());
      subscribers++;
      const stop = events.on(listener);
      return () => {
        subscribers--;
        stop();
      };
    },
    stop: () => clearImmediate(pendingState),
  };
}
