import { type LookupAddress, lookup } from 'node:dns';
import { type IncomingMessage, get as plainGet } from 'node:http';
import { get as secureGet } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import { pipeline, type Readable } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { HubError } from '#core/errors.ts';
import { mayConnect, mayLeaveToProxy } from '#core/pages/addresses.ts';
import { formatBytes } from '#core/text/measures.ts';
import { networkFailure, proxyFailure, statusFailure } from './network-failures.ts';
import { proxyAgentFor } from './proxy.ts';

export interface DownloadRules {
  /** The only host that may resolve to a private address. */
  pageHost: string;
  accept: string;
  maxBytes: number;
  deadline: AbortSignal;
}

export interface Download {
  /** The final address, after redirects. */
  url: URL;
  contentType: string;
  bytes: Buffer;
}

const maxRedirects = 10;
const redirects = [301, 302, 303, 307, 308];

/** A GET with no cookies, credentials or referrer. */
export async function download(address: string, rules: DownloadRules): Promise<Download> {
  try {
    let url = webUrl(address);
    for (let hop = 0; hop <= maxRedirects; hop++) {
      const response = await request(url, rules);
      try {
        const { statusCode = 0, headers } = response;
        if (statusCode >= 200 && statusCode < 300)
          return {
            url,
            contentType: headers['content-type'] ?? '',
            bytes: await readBody(response, rules.maxBytes),
          };
        if (!redirects.includes(statusCode) || !headers.location) throw statusFailure(statusCode);
        // Node reads headers as Latin-1, and servers write UTF-8.
        url = webUrl(Buffer.from(headers.location, 'latin1').toString(), url);
      } finally {
        response.destroy();
      }
    }
    throw new HubError(
      'io_failed',
      'The site redirects without end. Open the page in a browser and copy it.',
    );
  } catch (error) {
    throw networkFailure(error, rules.deadline.aborted);
  }
}

export function webUrl(address: string, base?: URL): URL {
  const url = URL.canParse(address, base?.href) ? new URL(address, base) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new HubError(
      'invalid_input',
      'The address does not lead to a web page. Copy one that starts with http or https.',
    );
  url.username = '';
  url.password = '';
  return url;
}

async function request(url: URL, { pageHost, accept, deadline }: DownloadRules): Promise<IncomingMessage> {
  const allowed = (address: string): boolean => mayConnect(url.hostname, address, pageHost);
  const refusal = (): HubError =>
    new HubError(
      'permission_denied',
      'The page leads to a private address on another host. Open it in a browser and copy it.',
    );
  // The socket connects only to the addresses checked here, so a second DNS lookup cannot bypass the check.
  const checkedLookup: LookupFunction = (host, options, done) =>
    lookup(host, { ...options, all: true }, (error, answers) => {
      const usable = error ? [] : answers.filter(({ address }) => allowed(address));
      const [first] = usable;
      if (!first) done(error ?? refusal(), '');
      else if (options.all) done(null, usable);
      else done(null, first.address, first.family);
    });

  // Node does no lookup for a literal IP address, so it is checked here.
  const literal = url.hostname.replace(/^\[|\]$/g, '');
  if (isIP(literal) && !allowed(literal)) throw refusal();
  const agent = await proxyAgentFor(url);
  if (agent && !isIP(literal) && url.hostname !== pageHost) {
    // The proxy chooses among the name's addresses, so all must pass.
    const answers = await new Promise<LookupAddress[] | undefined>((resolve) =>
      lookup(literal, { all: true }, (error, found) => resolve(error ? undefined : found)),
    );
    if (!(answers?.every(({ address }) => allowed(address)) ?? mayLeaveToProxy(literal, pageHost)))
      throw refusal();
  }

  const headers = {
    accept,
    'accept-encoding': 'gzip, br',
    'user-agent': 'Mozilla/5.0 (compatible; SmrtHub)',
  };
  // A fresh agent reuses no socket that was opened under another page's rules.
  const route = agent ? { agent } : { agent: false, lookup: checkedLookup };
  return new Promise((resolve, reject) => {
    (url.protocol === 'https:' ? secureGet : plainGet)(
      url,
      { ...route, headers, signal: deadline },
      resolve,
    ).on('error', (error) => reject(agent && !deadline.aborted ? proxyFailure(error) : error));
    // A request that still waits for the proxy's tunnel does not notice its signal.
    deadline.addEventListener('abort', () => reject(deadline.reason), { once: true });
  });
}

async function readBody(response: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const tooLarge = new HubError(
    'too_large',
    `The page is larger than ${formatBytes(maxBytes)}. Open it in a browser and copy a part.`,
  );
  if (Number(response.headers['content-length']) > maxBytes) throw tooLarge;
  const coding = response.headers['content-encoding']?.toLowerCase() ?? '';
  const decoder =
    coding === 'br' ? createBrotliDecompress() : /gzip|deflate/.test(coding) ? createUnzip() : undefined;
  // An error in either stream is thrown by the loop below.
  const body: Readable = decoder ? pipeline(response, decoder, () => {}) : response;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
