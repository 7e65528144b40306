import { originOf } from '../providers/addresses.ts';

/**
 * Returns the label for a link in an answer, or undefined if it must not be opened. The label always shows
 * the host, because a prompt injection could make the model write a link that leaks the document.
 */
export function linkLabel(url: string, given: string): string | undefined {
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) return undefined;

  // Bidirectional control characters could make the host display backwards.
  const label = given.replace(/\p{Bidi_Control}/gu, '');
  return label === url && `${url}/`.startsWith(`${originOf(url)}/`) ? url : `${label} (${new URL(url).host})`;
}
