import type { Property } from 'x11';
import type { Offer } from '#core/clips/offer.ts';
import type { Origin } from '#core/clips/source.ts';
import { type Fetch, mimeOffer } from '../linux/mime-offer.ts';
import { maxMetadataBytes } from '../metadata-formats.ts';
import { decodeCompoundText } from './compound-text.ts';
import { type Connection, request, wordsOf } from './connection.ts';

type Convert = (target: string, limit: number) => Promise<Property | undefined>;

/** Asks the owner for its list of formats and its source address, and for nothing else. */
export async function inspectOffer(
  x: Connection,
  convert: Convert,
  owner: Promise<Origin>,
): Promise<{ offer: Offer; targets: string[] }> {
  const targets = await listTargets(x, convert);
  const compoundText = await x.atom('COMPOUND_TEXT');
  const fetch: Fetch = async (target, limit) => {
    const value = await convert(target, limit);
    return value?.type === compoundText ? { data: value.data, text: decodeCompoundText(value.data) } : value;
  };
  return { offer: await mimeOffer(targets, fetch, owner), targets };
}

async function listTargets(x: Connection, convert: Convert): Promise<string[]> {
  const list = await convert('TARGETS', maxMetadataBytes);
  // The oldest owners cannot list their formats, but still provide text.
  if (list?.format !== 32) return ['UTF8_STRING', 'STRING'];
  const nameOf = (atom: number): Promise<string> =>
    request<string>((done) => x.client.GetAtomName(atom, done)).catch(() => '');
  return Promise.all(wordsOf(list.data).map(nameOf));
}
