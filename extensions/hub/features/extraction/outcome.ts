import { type DoubtTally, doubtNotes, emptyTally } from '#core/documents/doubt.ts';
import { languageOffer, type NamedLanguage } from '#core/documents/languages.ts';
import type { Notice } from '#core/protocol/state.ts';
import type { NotifyUser } from '../../base/feature.ts';
import type { JobControl, Retry } from './jobs.ts';
import { doubtOf } from './languages/setup.ts';

export const heldBackNote =
  'Something else was copied meanwhile, and stays on the clipboard. The window can copy the result.';

/**
 * Tells the user how a job ended and what OCR was unsure of. The uncertain words themselves go only to the window,
 * because a desktop keeps its notifications. `retry` reads again what needed a missing language, once that is added.
 */
export function reportOutcome(
  notifyUser: NotifyUser,
  control: JobControl,
  notice: Notice,
  tally: DoubtTally,
  retry: Retry,
): void {
  const doubt = doubtOf(tally);
  const { missingLanguage } = doubt;
  const message = [notice.message, ...doubtNotes(doubt)].join(' ');
  control.update({ detail: message, uncertain: tally.examples, missingLanguage });
  if (missingLanguage || doubtNotes(doubt).length > 0) control.keep(notice.title, missingLanguage && retry);
  notifyUser(withOffer({ ...notice, message }, missingLanguage));
}

/** For a document that was read outside a job. Undefined when OCR was sure of everything. */
export function doubtNotice(tally = emptyTally): Notice | undefined {
  const doubt = doubtOf(tally);
  const message = doubtNotes(doubt).join(' ');
  return message
    ? withOffer(
        { level: 'info', title: doubt.unread ? 'Not all of it was read' : 'Read with doubt', message },
        doubt.missingLanguage,
      )
    : undefined;
}

function withOffer(notice: Notice, language: NamedLanguage | undefined): Notice {
  if (!language) return notice;
  const action = { label: `Add ${language.name}`, verb: 'add-ocr-language', args: { code: language.code } };
  return { ...notice, title: languageOffer(language), message: `${notice.title}. ${notice.message}`, action };
}
