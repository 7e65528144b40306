import type { Agent } from 'node:http';
import { HubError } from '#core/errors.ts';
import { type ProxySettings, proxyFor } from '#core/pages/proxies.ts';
import { readSystemProxy } from '../../../../platform/system-proxy.ts';

// A worker runs one job, so the settings are read afresh for each.
let settings: Promise<ProxySettings> | undefined;

/** Returns an agent that reaches the address through the system's proxy, or undefined if none applies. */
export async function proxyAgentFor(url: URL): Promise<Agent | undefined> {
  settings ??= readSystemProxy();
  const known = await settings;
  try {
    const proxy = proxyFor(url, known);
    if (!proxy) return undefined;
    if (proxy.protocol.startsWith('socks'))
      return new (await import('socks-proxy-agent')).SocksProxyAgent(proxy);
    if (!/^https?:$/.test(proxy.protocol)) throw new TypeError('Unknown scheme');
    return url.protocol === 'https:'
      ? new (await import('https-proxy-agent')).HttpsProxyAgent(proxy)
      : new (await import('http-proxy-agent')).HttpProxyAgent(proxy);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new HubError(
      'invalid_input',
      'The system’s proxy is not an HTTP or SOCKS address. Correct its setting.',
    );
  }
}
