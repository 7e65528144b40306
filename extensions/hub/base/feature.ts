import type { Check, HubEvent, Notice, Surface } from '#core/protocol/state.ts';

/** What the `start` function in a feature's `feature.ts` returns. */
export interface Feature<Handlers> {
  handlers: Handlers;
  /** Health checks for `doctor` and `status`. A failed check is also shown in the window. */
  checks?(): Check[];
  /** Stops the feature's background work. A feature that only answers calls omits this. */
  stop?(): unknown;
}

// The ways in which a feature reaches the user. The API layer provides them.

/** Shows a notice in the window and as a desktop notification. */
export type NotifyUser = (notice: Notice) => void;

/** Sends an event to every subscriber. */
export type Emit = (event: HubEvent) => void;

/** Sends the hub's state to subscribers again. Pass `only` if just that part changed, which saves work. */
export type StateChanged = (only?: 'clip') => void;

/** Brings the window forward, on one of its surfaces. */
export type OpenWindow = (surface: Surface) => Promise<void>;
