import { type ErrorCode, HubError } from '#core/errors.ts';

const full: [ErrorCode, string] = ['disk_full', 'The disk is full. Free some space and try again.'];
const denied: [ErrorCode, string] = [
  'permission_denied',
  'Permission was denied. Check the owner and mode of the file or folder.',
];

const explanations: Record<string, [ErrorCode, string]> = {
  ENOENT: ['not_found', 'No such file or folder. Check the path.'],
  ENOTDIR: ['not_found', 'Part of the path is a file, not a folder. Check the path.'],
  EEXIST: ['invalid_input', 'A file is in the way of a folder. Move it, or choose another name.'],
  EISDIR: ['invalid_input', 'That is a folder. Give a file.'],
  ELOOP: ['invalid_input', 'The path is a loop of links. Check the path.'],
  ENAMETOOLONG: ['invalid_input', 'The path is too long. Use a shorter one.'],
  ERR_INVALID_ARG_VALUE: ['invalid_input', 'The path holds a character that no path can. Check the path.'],
  EACCES: denied,
  EPERM: denied,
  EROFS: ['permission_denied', 'The disk is read-only. Mount it for writing.'],
  ENOSPC: full,
  EDQUOT: full,
  EFBIG: ['disk_full', 'The file is larger than this disk allows. Use a space on another disk.'],
  EIO: ['io_failed', 'The disk reported an error. Check that it is connected and healthy.'],
  ERR_DLOPEN_FAILED: [
    'unsupported',
    'A native library of SmrtHub could not be loaded on this system. Install SmrtHub again for this platform; docs/platforms.md lists what it needs.',
  ],
  ERR_MODULE_NOT_FOUND: [
    'unsupported',
    'A part of SmrtHub is missing. If it was upgraded while it ran, exit it and start it again; otherwise install it again.',
  ],
  ABORT_ERR: ['cancelled', 'Cancelled.'],
  full,
  readonly: denied,
  cantopen: denied,
  busy: ['busy', 'Another program has the archive open. Close it and try again.'],
  ioerr: ['io_failed', 'The archive could not be read or written. Check the disk and its free space.'],
};

/** The name of SQLite's primary result code, such as `busy`. */
export function sqliteCode(error: unknown): string | undefined {
  const code = /^SQLITE_(BUSY|READONLY|IOERR|CORRUPT|FULL|CANTOPEN|NOTADB)/.exec(Object(error).code)?.[1];
  return code === 'NOTADB' ? 'corrupt' : code?.toLowerCase();
}

/**
 * Converts any error to one that the user can be shown. System messages are dropped, because they quote
 * paths.
 */
export function toHubError(error: unknown): HubError {
  if (error instanceof HubError) return error;
  const { code: given, name, message } = Object(error) as Record<string, unknown>;
  // sharp and the napi-rs packages wrap this failure in an error with no code.
  const isUnloadable = /^(?:Could not load the "sharp" module|Cannot find native binding)/.test(
    String(message),
  );
  const code = isUnloadable ? 'ERR_DLOPEN_FAILED' : given;
  const known = explanations[name === 'AbortError' ? 'ABORT_ERR' : (sqliteCode(error) ?? String(code))];
  if (known) return new HubError(...known, { cause: error });
  const kind = typeof code === 'string' ? code : String(name);
  return new HubError(
    'internal',
    `SmrtHub met an unexpected error (${kind}). Please report it with the log.`,
    { cause: error },
  );
}
