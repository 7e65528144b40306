import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/**
 * Checks the Host and Origin headers. Any web page can send requests to a loopback port, or point its own
 * host name at one.
 */
export function isAddressedTo(hosts: string[], { headers: { host = '', origin } }: IncomingMessage): boolean {
  return hosts.includes(host.toLowerCase()) && (origin === undefined || origin === `http://${host}`);
}

export function isSameToken(given: string, expected: string): boolean {
  const [one, other] = [Buffer.from(given), Buffer.from(expected)];
  return other.length > 0 && one.length === other.length && timingSafeEqual(one, other);
}
