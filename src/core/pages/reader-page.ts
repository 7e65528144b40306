import type { Byline } from '../clips/clip.ts';
import type { Source } from '../clips/source.ts';
import { escapeHtml } from '../text/html.ts';
import { plural } from '../text/measures.ts';
import { readableDate, readableTime, sourceLabel, sourceUrl, zonedTime } from './provenance.ts';

export interface ReaderPage {
  title: string;
  /** One source for each copy on the page. */
  sources: Source[];
  byline?: Byline;
  /** Sanitised markup. */
  body: string;
  style: string;
  folder: string;
  savedAt: number;
}

// `file:` is listed because browsers differ on whether neighbouring files count as 'self'.
const policy =
  "default-src 'none'; img-src 'self' file:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

export function readerPage({
  title,
  sources,
  byline = {},
  body,
  style,
  folder,
  savedAt,
}: ReaderPage): string {
  const origin =
    sources.length > 1
      ? plural(sources.length, 'clip')
      : sources.map((each) => (sourceUrl(each) ? sourceLabel(each) : sourceLabel({ ...each, path: '' })))[0];
  const origins = [...new Set(sources.map(sourceMarkup))].map((markup) => `<dd>${markup}</dd>`);
  return `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta http-equiv="X-DNS-Prefetch-Control" content="off">
<meta name="referrer" content="no-referrer">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="SmrtHub">
<title>${escapeHtml(title)}</title>
<style>
${style}</style>
</head>
<body>
<header>
<p>${[origin, readableDate(savedAt)]
    .filter(Boolean)
    .map((part = '') => escapeHtml(part))
    .join(' · ')}</p>
<h1 dir="auto">${escapeHtml(title)}</h1>
${bylineMarkup(byline)}</header>
<main>
${body}
</main>
<footer>
<dl>
<dt>${origins.length > 1 ? 'Sources' : 'Source'}</dt>${origins.join('')}
<dt>Folder</dt><dd>${escapeHtml(folder)}</dd>
<dt>Saved</dt><dd><time datetime="${zonedTime(savedAt)}">${readableTime(savedAt)}</time></dd>
</dl>
</footer>
</body>
</html>
`;
}

function bylineMarkup({ author, published }: Byline): string {
  const day = published && `published ${readableDate(Date.parse(`${published}T12:00`))}`;
  const line = [author && `by ${author}`, day].filter(Boolean).join(', ');
  return line && `<p dir="auto">${escapeHtml(line.charAt(0).toUpperCase() + line.slice(1))}</p>\n`;
}

function sourceMarkup(source: Source): string {
  const link = sourceUrl(source);
  if (link) return `<a href="${escapeHtml(link)}">${escapeHtml(link)}</a>`;
  return escapeHtml([...new Set([source.name, sourceLabel(source)])].filter(Boolean).join(' · '));
}
