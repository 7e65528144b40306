import type { WithheldReason } from '#core/clips/privacy.ts';
import { holdsBridgeToken, holdsSecret, secretKind } from '#core/clips/secrets.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import { matchesAny } from './pattern-matcher.ts';

export function hasBadPrivacySettings(settings: SettingsStore): boolean {
  return settings.resolved().problems.some(({ key }) => key === '*' || /^privacy|exclude/i.test(key));
}

/** Whether a text with a secret stays out of history. The bridge's token does so whatever the setting says. */
export function keepsSecretOut(settings: SettingsStore, text: string): boolean {
  return settings.values()['privacy.keepSecretsOut'] || holdsBridgeToken(text);
}

/**
 * Applies the privacy rules to text that reaches history by another way than a copy. Nobody chose what a
 * picture shows beside its subject, so in `recognised` text a secret counts wherever it stands.
 */
export function reasonToKeepOut(
  settings: SettingsStore,
  text: string,
  origin: 'edited' | 'recognised',
): WithheldReason | undefined {
  if (hasBadPrivacySettings(settings)) return 'bad-settings';
  if (matchesAny(settings.values()['privacy.excludedPatterns'], text)) return 'excluded-pattern';
  const isSecret = origin === 'recognised' ? holdsSecret(text) : secretKind(text) !== undefined;
  return isSecret && keepsSecretOut(settings, text) ? 'secret' : undefined;
}
