export type LinkFailure = 'RawUriMissing' | 'InvalidUri' | 'WrongScheme' | 'WrongHost' | 'MissingSection';

/** Any web page can send a link, so the page of the settings is all that one can choose. */
export function parseLink(raw: string | undefined): { page: string } | { failure: LinkFailure } {
  const text = raw?.trim();
  if (!text) return { failure: 'RawUriMissing' };
  if (!URL.canParse(text)) return { failure: 'InvalidUri' };
  const { protocol, host, pathname, searchParams } = new URL(text);
  if (protocol !== 'smrthub:') return { failure: 'WrongScheme' };
  if (host.toLowerCase() !== 'settings') return { failure: 'WrongHost' };
  const page = searchParams.get('page')?.trim() || pathname.split('/').find(Boolean);
  return page ? { page: page.toLowerCase().slice(0, 100) } : { failure: 'MissingSection' };
}
