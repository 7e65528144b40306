/** Resolves a URL. Only a web page can be the base, so that no relative URL resolves to a local file. */
export function resolveUrl(reference: string, base: string): string | undefined {
  if (reference.startsWith('data:')) return reference;
  const known = /^https?:/i.test(base) ? base : undefined;
  return URL.canParse(reference, known) ? new URL(reference, known).href : undefined;
}

/** Resolves a link, allowing only the http, https, mailto and tel schemes. */
export function safeLink(reference: string, base: string): string | undefined {
  const address = reference ? resolveUrl(reference, base) : undefined;
  return address && /^(?:https?|mailto|tel):/.test(address) ? address : undefined;
}
