import type { ProviderError } from './errors.ts';

/** Rejects URLs with credentials or a query, because a key in them would end up in the settings file. */
export function isPlainAddress(text: string): boolean {
  if (!/^https?:\/\/[^\s?#]{1,500}$/i.test(text) || !URL.canParse(text)) return false;
  const { username, password } = new URL(text);
  return !username && !password;
}

/** Strips an endpoint path, because people often paste an endpoint's URL instead of the API's base URL. */
export function withoutEndpoint(address: string): string {
  return address.replace(/(?<!\/)(?:\/(?:chat\/completions|responses|messages|models))?\/*$/, '');
}

export function originOf(address: string): string {
  const { protocol, host } = new URL(address);
  return `${protocol}//${host}`;
}

/** Lists possible API roots, likeliest first. Anthropic and Ollama publish their URLs without the version. */
export function apiRoots(baseUrl: string): string[] {
  const { pathname } = new URL(baseUrl);
  if (/\/v\d/.test(pathname)) return [baseUrl];
  return pathname === '/' ? [`${baseUrl}/v1`, baseUrl] : [baseUrl, `${baseUrl}/v1`];
}

/** Whether the server, or this model, is not served at the path that was asked. */
export function isWrongPath({ status, body }: ProviderError): boolean {
  if (/only supported in v1\/responses/.test(body)) return true;
  return (status === 404 || status === 405) && !/\bmodel(?:\b|_not_found)/i.test(body);
}
