import { oneLine, sliceWhole } from '../text/excerpt.ts';
import { baseName } from './clip.ts';
import { pathFromFileUri } from './file-uri.ts';

export interface Source {
  type: 'web' | 'file' | 'app' | 'unknown';
  /** The page or window title, or else the app's name. */
  name: string;
  /** A URL or a file path; empty when the owner gave neither. */
  path: string;
  app: string;
}

/** What the desktop knows about a clipboard owner before any content is read. */
export interface Origin {
  /** All known names of the app, with the best one for display first. */
  appNames: string[];
  windowTitle?: string;
  url?: string;
}

export const unknownSource: Source = { type: 'unknown', name: 'Unknown', path: '', app: 'unknown' };

const maxTitleLength = 500;
const browserSuffix =
  /\s[-–—]\s(?:Chromium|Google Chrome|Mozilla Firefox|Firefox|Microsoft\W{0,2}Edge|Brave|Vivaldi|Opera|LibreWolf)(?: [\p{L} ()]{1,20})?$/u;

export function describeSource({ appNames, windowTitle = '', url = '' }: Origin): Source {
  const app = appNames[0] ?? unknownSource.app;
  const title = sliceWhole(oneLine(windowTitle).replace(browserSuffix, ''), 0, maxTitleLength);
  const host = hostOf(url);
  if (host) return { type: 'web', name: title || host, path: withoutCredentials(url), app };
  const path = pathFromFileUri(url);
  if (path) return { type: 'file', name: title || baseName(path), path, app };
  if (app === unknownSource.app) return { ...unknownSource, name: title || unknownSource.name };
  return { type: 'app', name: title || app, path: '', app };
}

/** Uses the location of copied files as their source, since the clipboard owner may not give one. */
export function withFiles(source: Source, paths: string[]): Source {
  const [first = ''] = paths;
  const folder = first.slice(0, first.lastIndexOf(baseName(first))).replace(/(?<=.)[\\/]$/, '');
  const path = paths.length === 1 ? first : folder;
  return { ...source, type: 'file', path, name: source.type === 'unknown' ? baseName(path) : source.name };
}

/** The host of a web address, without `www.` or a final dot; empty for anything else. */
export function hostOf(url: string): string {
  if (!/^https?:/i.test(url) || !URL.canParse(url)) return '';
  return new URL(url).hostname.replace(/^www\.|\.+$/g, '');
}

/** Reduces a site as people write it, such as `*.München.example./page`, to the form that `hostOf` gives. */
export function canonicalSite(given: string): string {
  const site = given
    .trim()
    .toLowerCase()
    .replace(/^(?:[a-z*]+:\/\/)?(?:\*?\.)?/, '');
  // A URL parser would read "192.168" as the address 192.0.0.168.
  const host = /^[\d.]+$/.test(site) ? '' : hostOf(`https://${site}`);
  return host || site.replace(/\.+$/, '');
}

function withoutCredentials(url: string): string {
  const parsed = new URL(url);
  parsed.username = '';
  parsed.password = '';
  return parsed.href;
}
