import { type ErrorCode, HubError } from '#core/errors.ts';

const causes: [RegExp, ErrorCode, string][] = [
  [
    /^(?:ENOTFOUND|EAI_)/,
    'not_found',
    'The site’s name was not found. Check the address and your connection.',
  ],
  [/^ECONNREFUSED/, 'io_failed', 'The site refused the connection. Check the address, or try again later.'],
  [/UNREACH|^ENETDOWN/, 'io_failed', 'The site cannot be reached. Check your connection.'],
  [
    /CERT|SSL|TLS|SIGNATURE|^EPROTO/,
    'io_failed',
    'The site’s certificate or encryption cannot be trusted. Check the address in a browser.',
  ],
  [
    /^(?:Z_|ERR__ERROR|HPE_)/,
    'damaged',
    'The site’s answer is damaged. Open the page in a browser and copy it.',
  ],
];

/** The system's own messages are dropped, because they quote the address. */
export function networkFailure(error: unknown, isLate: boolean): HubError {
  if (error instanceof HubError) return error;
  const code = String(Object(error).code);
  if (isLate || code === 'ETIMEDOUT')
    return new HubError(
      'timed_out',
      'The site did not answer in time. Try again later, or copy the page from a browser.',
    );
  const [, kind = 'io_failed', message = 'The connection broke off. Try again.'] =
    causes.find(([pattern]) => pattern.test(code)) ?? [];
  return new HubError(kind, message);
}

/** Behind a proxy, only a failure of encryption is the site's. */
export function proxyFailure(error: Error): Error {
  if (/CERT|SSL|TLS|SIGNATURE/.test(String(Object(error).code))) return error;
  return new HubError('io_failed', 'The system’s proxy cannot be reached, or refused. Check its setting.');
}

export function statusFailure(status: number): HubError {
  if (status === 407)
    return new HubError(
      'permission_denied',
      'The proxy wants a sign-in (HTTP 407). Put the name and password in its address.',
    );
  if (status === 404 || status === 410)
    return new HubError('not_found', `The site has no such page (HTTP ${status}). Check the address.`);
  if (status === 401 || status === 403)
    return new HubError(
      'permission_denied',
      `The site wants a sign-in or a browser (HTTP ${status}). Open the page there and copy it.`,
    );
  return new HubError('io_failed', `The site answered with an error (HTTP ${status}). Try again later.`);
}
