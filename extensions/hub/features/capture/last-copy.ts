import type { Reoffer } from '#core/clips/offer.ts';
import { doubtedMessage } from '#core/clips/privacy.ts';
import { HubError } from '#core/errors.ts';
import type { Database } from '../../store/archive/database.ts';
import { type Outcome, withheld } from './read-copy.ts';

/**
 * The decision about the last copy. When that copy's app exits, a clipboard keeper offers the content again
 * without the hint, the app or the time that the decision rested on, so the re-offer inherits the decision.
 */
export interface LastCopy {
  /** Undefined until this hub has seen a copy. */
  outcome(): Outcome | undefined;
  /** With `isPrivate`, whatever is on the clipboard at the next start is not read. */
  record(outcome: Outcome, isPrivate: boolean): void;
  /** Whether the clipboard's content at a start must stay unread. */
  wasPrivate(): boolean;
  /** The outcome that a re-offer gets without being read, or undefined if it may be read. */
  inherit(reoffer: Reoffer, app: string | undefined): Outcome | undefined;
}

export function trackLastCopy(database: Database): LastCopy {
  let last: Outcome | undefined;
  let doubted: { app: string | undefined } | undefined;
  const wasPrivate = (): boolean => database.hasFlag('skip-inherited');
  return {
    outcome: () => last,
    wasPrivate,
    record(outcome, isPrivate) {
      [last, doubted] = [outcome, undefined];
      database.setFlag('skip-inherited', isPrivate);
    },
    inherit(reoffer, app) {
      const decided = last ?? (wasPrivate() ? withheld('inherited') : undefined);
      if (reoffer === 'certain') return decided && { ...decided, isRepeat: true };
      // What was read before can be read again, and compared.
      if (!decided?.refusal || decided.clip) return undefined;
      // A keeper offers a copy again only once, so a second lookalike from the same program is new.
      if (reoffer === 'possible' && doubted && doubted.app === app) return undefined;
      doubted = { app };
      const error = new HubError('clip_withheld', doubtedMessage);
      return { refusal: { reason: decided.refusal.reason, error }, isRepeat: true };
    },
  };
}
