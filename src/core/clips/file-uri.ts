// Matches a drive letter, or the two backslashes of a UNC path.
const windowsPath = /^\/(?:[a-z]:[\\/]|\\\\)/i;

/**
 * Converts a `file:` URI to a path. The host is ignored, since some file managers put the machine's name
 * there.
 */
export function pathFromFileUri(uri: string): string | undefined {
  const path = /^file:(?:\/\/[^/]*)?(\/.*)$/i.exec(uri)?.[1];
  // Each run of escapes is decoded separately, because some apps leave a literal percent sign unescaped.
  const decoded = path?.replace(/(?:%[\da-f]{2})+/gi, (escaped) => {
    try {
      return decodeURIComponent(escaped);
    } catch {
      return escaped;
    }
  });
  return decoded && windowsPath.test(decoded) ? decoded.slice(1).replaceAll('/', '\\') : decoded;
}

export function fileUriFromPath(path: string): string {
  const rooted = windowsPath.test(`/${path}`) ? `/${path}` : path;
  return `file://${rooted.toWellFormed().split('/').map(encodeURIComponent).join('/')}`;
}

/** Parses a `text/uri-list`, or GNOME's variant, which starts with a "copy" or "cut" line. */
export function parseUriList(list: string): string[] {
  return list.split(/[\r\n]+/).filter((line) => /^[a-z][a-z\d+.-]*:/i.test(line));
}
