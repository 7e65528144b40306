import { pathFromFileUri } from '../clips/file-uri.ts';
import { HubError } from '../errors.ts';

const quoted = /^(?:"(.*)"|'(.*)'|“(.*)”|‘(.*)’)$/s;
const homeFolder = /^(?:~|\$HOME|\$\{HOME\})(?=$|[\\/])/;
const windowsHomeFolder = /^%USERPROFILE%(?=$|[\\/])/i;
const windowsRoot = /^(?:[a-z]:(?:[\\/]|$)|\\|%\w+%(?:[\\/]|$))/i;
// On Windows one leading slash means the current drive, where a path from Linux or macOS would land unnoticed.
const posixRoot = /^\/(?![\\/])/;

/**
 * Reads a path as people type and paste it: in quotes, from `~`, or as a `file:` address. A relative path
 * stays relative, and a full path of this system is returned as it is.
 */
export function readTypedPath(
  typed: string,
  { home, isWindows }: { home: string; isWindows: boolean },
): string {
  const bare =
    quoted
      .exec(typed.trim())
      ?.slice(1)
      .find((part) => part !== undefined) ?? typed;
  const path = pathFromFileUri(bare.trim()) ?? bare;
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(path))
    throw new HubError(
      'invalid_input',
      'That is an address, not a path. Mount it as a folder, and give that.',
    );
  if ((isWindows ? posixRoot : windowsRoot).test(path))
    throw new HubError(
      'invalid_input',
      isWindows
        ? 'That is a path of Linux or macOS. Give one of this computer, such as C:\\Clients or ~\\Clients.'
        : 'That is a path of Windows. Give one of this computer, such as ~/Clients.',
    );
  const start = (homeFolder.exec(path.trimStart()) ?? windowsHomeFolder.exec(path))?.[0];
  if (!start) return path;
  const rest = path.trimStart().slice(start.length);
  return home + (isWindows ? rest.replaceAll('/', '\\') : rest);
}
