export type ErrorCode =
  | 'already_running'
  | 'archive_damaged'
  | 'bad_request'
  | 'busy'
  | 'cancelled'
  | 'clip_withheld'
  | 'clipboard_empty'
  | 'clipboard_timeout'
  | 'context_too_long'
  | 'damaged'
  | 'disconnected'
  | 'disk_full'
  | 'encrypted'
  | 'internal'
  | 'invalid_input'
  | 'invalid_setting'
  | 'io_failed'
  | 'key_refused'
  | 'locked'
  | 'newer_format'
  | 'no_desktop'
  | 'no_keyring'
  | 'no_provider'
  | 'no_space'
  | 'not_found'
  | 'not_running'
  | 'permission_denied'
  | 'provider_failed'
  | 'rate_limited'
  | 'space_unavailable'
  | 'timed_out'
  | 'too_large'
  | 'unknown_method'
  | 'unsupported'
  | 'unsupported_version'
  | 'usage'
  | 'wrong_passphrase';

/** An error as it crosses a process boundary. */
export interface Failure {
  code: ErrorCode;
  message: string;
}

/** The message names the cause and what to do. It never holds clip content or a user's path. */
export class HubError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = 'HubError';
    this.code = code;
  }
}

export function cancelled(): HubError {
  return new HubError('cancelled', 'Cancelled.');
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}
