import { randomBytes } from 'node:crypto';

// This text is in the `url` of neutralino.config.json. The real key has the same length, so the bundle's
// offsets stay valid.
const placeholder = `#key=${'0'.repeat(32)}`;

/**
 * Neutralino gives its one-time token to whoever asks first, and its server starts before its window. So the
 * page also gets a key in its address, which is never served. The hub answers no calls until it has seen that
 * key.
 */
export function withPageKey(bundle: Buffer): { bundle: Buffer; pageKey: string } {
  const pageKey = randomBytes(16).toString('hex');
  const keyed = Buffer.from(bundle);
  const at = keyed.indexOf(placeholder);
  if (at < 0) throw new Error('The url in neutralino.config.json has no place for the key.');
  keyed.write(`#key=${pageKey}`, at);
  return { bundle: keyed, pageKey };
}
