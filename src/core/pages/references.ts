/** Only a web page is a base, so that no relative address comes to mean a local file. */
export function absolute(reference: string, base: string): string | undefined {
  if (reference.startsWith('data:')) return reference;
  const known = /^https?:/i.test(base) ? base : undefined;
  return URL.canParse(reference, known) ? new URL(reference, known).href : undefined;
}

/** Undefined for a link that could do anything but open a page, a letter or a call. */
export function linkOf(reference: string, base: string): string | undefined {
  const address = reference ? absolute(reference, base) : undefined;
  return address && /^(?:https?|mailto|tel):/.test(address) ? address : undefined;
}
