import { type Clip, sizeOf, textOf } from '#core/clips/clip.ts';
import { type Offer, type OfferedFormat, type Reoffer, readOffer } from '#core/clips/offer.ts';
import { reasonToWithhold, type WithheldReason, withheldMessages } from '#core/clips/privacy.ts';
import { describeSource, withFiles } from '#core/clips/source.ts';
import { HubError } from '#core/errors.ts';
import { formatBytes } from '#core/text/measures.ts';
import { toHubError } from '../../base/failure.ts';
import { prepareIdentity } from '../../store/archive/rows.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import { classified } from './classify.ts';
import { textFromHtml } from './html-text.ts';
import { completeOfficeMarkup } from './office-markup.ts';
import { matchesAny, matchesAnyOffThread } from './pattern-matcher.ts';
import { hasBadPrivacySettings, keepsSecretOut } from './text-rules.ts';

/** What became of a copy: a clip, a refusal, or neither when it was empty. A secret is both: it can be saved, but not kept. */
export interface Outcome {
  clip?: Clip;
  /** These are read only once the copy is in history. */
  appFormats?: OfferedFormat[];
  revisesPrevious?: boolean;
  reoffer?: Reoffer;
  /** It is the last copy again, and nothing new is to be recorded. */
  isRepeat?: boolean;
  refusal?: { reason: string; error: HubError };
}

export function withheld(reason: WithheldReason): Outcome {
  return { refusal: { reason, error: new HubError('clip_withheld', withheldMessages[reason]) } };
}

/** A secret stays out of history and off the window. */
export function withheldIfSecret(clip: Clip, settings: SettingsStore): Outcome {
  const isHidden = clip.secret && keepsSecretOut(settings, textOf(clip.content));
  return { ...(isHidden && withheld('secret')), clip };
}

interface Steps {
  /** May settle a keeper's re-offer unread. */
  inherit?(reoffer: Reoffer, app: string | undefined): Promise<Outcome | undefined>;
  /** Awaited once the app has handed over all that is needed. */
  afterReading?(): Promise<unknown>;
}

/** The privacy check, then the content. Never fails. */
export async function readCopy(
  inspect: () => Promise<Offer>,
  settings: SettingsStore,
  { inherit, afterReading }: Steps = {},
): Promise<Outcome> {
  const at = Date.now();
  const values = settings.values();
  if (values['privacy.paused']) return withheld('paused');
  if (hasBadPrivacySettings(settings)) return withheld('bad-settings');
  const matchesPattern = (text: string): boolean => matchesAny(values['privacy.excludedPatterns'], text);
  const limit = values['clipboard.maxBytes'];

  try {
    const offer = await inspect();
    const reason = reasonToWithhold(offer, { excludedApps: values['privacy.excludedApps'], matchesPattern });
    if (reason) return withheld(reason);
    const inherited = offer.reoffer && (await inherit?.(offer.reoffer, offer.origin.appNames[0]));
    if (inherited) return inherited;

    const content = await readOffer(offer, limit, textFromHtml);
    if (!content) return {};
    if (
      content.type !== 'picture' &&
      (await matchesAnyOffThread(values['privacy.excludedPatterns'], textOf(content)))
    )
      return withheld('excluded-pattern');
    const editorLanguage = content.type === 'text' ? await offer.readEditorLanguage() : undefined;
    const described = describeSource(offer.origin);
    const appFormats = offer.appFormats?.(content);
    if ('html' in content && content.html && described.type !== 'web')
      content.html = await completeOfficeMarkup(content.html, appFormats ?? [], limit - sizeOf(content));
    await afterReading?.();
    await prepareIdentity(content);

    const source = content.type === 'files' ? withFiles(described, content.paths) : described;
    const clip = classified({ content, source, at }, editorLanguage);
    return {
      ...withheldIfSecret(clip, settings),
      appFormats,
      revisesPrevious: offer.revisesPrevious,
      reoffer: offer.reoffer,
    };
  } catch (cause) {
    const error = toHubError(cause);
    if (error.code !== 'too_large') return { refusal: { reason: error.code, error } };
    const message = `The copy is larger than ${formatBytes(limit)}, so it was not kept. Raise clipboard.maxBytes to keep such copies.`;
    return { refusal: { reason: error.code, error: new HubError('too_large', message) } };
  }
}
