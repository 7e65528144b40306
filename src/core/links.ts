export type LinkFailure = 'RawUriMissing' | 'InvalidUri' | 'WrongScheme' | 'WrongHost' | 'MissingSection';

export type SettingsLink = { page: string; vendor?: string; profile?: string };

/**
 * Parses a `smrthub:` link. Any web page can send one, so it can only open a settings page and select a
 * provider.
 */
export function parseLink(raw: string | undefined): SettingsLink | { failure: LinkFailure } {
  const text = raw?.trim();
  if (!text) return { failure: 'RawUriMissing' };
  if (!URL.canParse(text)) return { failure: 'InvalidUri' };
  const { protocol, host, pathname, searchParams } = new URL(text);
  if (protocol !== 'smrthub:') return { failure: 'WrongScheme' };
  if (host.toLowerCase() !== 'settings') return { failure: 'WrongHost' };
  const page = searchParams.get('page')?.trim() || pathname.split('/').find(Boolean);
  if (!page) return { failure: 'MissingSection' };
  const link: SettingsLink = { page: page.toLowerCase().slice(0, 100) };
  for (const key of ['vendor', 'profile'] as const) {
    const value = searchParams.get(key)?.trim();
    if (value) link[key] = value.slice(0, 100);
  }
  return link;
}
