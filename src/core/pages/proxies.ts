// Which proxy a request goes through.
import { isLoopback } from './addresses.ts';

/** Each proxy is a URL, such as `http://proxy.example:3128` or `socks5://127.0.0.1:1080`. */
export interface ProxySettings {
  http?: string;
  https?: string;
  /** Hosts that are reached directly: names, patterns with `*`, IPv4 blocks, and `<local>` for names with no dot. */
  exceptions: string[];
}

export const noProxy: ProxySettings = { exceptions: [] };

export function proxyFor(url: URL, settings: ProxySettings): URL | undefined {
  const given = url.protocol === 'https:' ? settings.https : settings.http;
  if (!given || settings.exceptions.some((exception) => isException(url, exception))) return undefined;
  const proxy = new URL(given.includes('://') ? given : `http://${given}`);
  // To a proxy on another machine, loopback is that machine.
  return isLoopback(url.hostname) && !isLoopback(proxy.hostname) ? undefined : proxy;
}

function isException({ hostname, port, protocol }: URL, exception: string): boolean {
  const host = hostname.replace(/^\[|\]$|\.$/g, '');
  const rule = exception.trim().toLowerCase();
  if (rule === '<local>') return !/[.:]/.test(host);
  const [, start, bits] = /^([\d.]+)\/(\d+)$/.exec(rule) ?? [];
  if (start) return /^[\d.]+$/.test(host) && bitsOf(host).startsWith(bitsOf(start).slice(0, Number(bits)));
  const [, name = rule, wantedPort] = /^\[?([^:]*|.*(?=\]))\]?(?::(\d+))?$/.exec(rule) ?? [];
  if (!name || (wantedPort && wantedPort !== (port || (protocol === 'https:' ? '443' : '80')))) return false;
  const pattern = name
    .replace(/^\*?\./, '')
    .replace(/[^\w*-]/g, '\\$&')
    .replace(/\*+/g, '.*');
  return new RegExp(`(?:^|\\.)${pattern}$`).test(host);
}

/** macOS leaves out a block's last numbers, as in `169.254/16`. */
function bitsOf(address: string): string {
  return address
    .split('.')
    .map((part) => Number(part).toString(2).padStart(8, '0'))
    .join('')
    .padEnd(32, '0');
}
