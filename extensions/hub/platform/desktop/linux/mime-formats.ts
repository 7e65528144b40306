import type { Content } from '#core/clips/clip.ts';
import { fileUriFromPath } from '#core/clips/file-uri.ts';
import { declaredHtml } from '../markup.ts';

type NamedFormat = [target: string, bytes: () => Buffer, type?: string];

/** The formats in which a clip is offered to X11 and Wayland programs, best first. */
export function formatsOf(content: Content): NamedFormat[] {
  const own = (content.appFormats ?? []).map(
    ({ name, bytes }): NamedFormat => [name, () => Buffer.from(bytes)],
  );
  return content.type === 'picture'
    ? [...commonFormats(content), ...own]
    : [...own, ...commonFormats(content)];
}

function commonFormats(content: Content): NamedFormat[] {
  if (content.type === 'picture')
    return [[content.picture.mediaType, () => Buffer.from(content.picture.bytes)]];
  if (content.type === 'files') {
    const uris = content.paths.map(fileUriFromPath);
    return [
      ['text/uri-list', () => Buffer.from(`${uris.join('\r\n')}\r\n`)],
      ['x-special/gnome-copied-files', () => Buffer.from(['copy', ...uris].join('\n'))],
      ...textFormats(content.paths.join('\n')),
    ];
  }
  const { text, html } = content;
  if (html === undefined) return textFormats(text);
  return [['text/html', () => Buffer.from(declaredHtml(html))], ...textFormats(text)];
}

function textFormats(text: string): NamedFormat[] {
  const utf8 = (): Buffer => Buffer.from(text);
  return [
    ['UTF8_STRING', utf8],
    ['text/plain;charset=utf-8', utf8],
    ['text/plain', utf8],
    ['TEXT', utf8, 'UTF8_STRING'],
    ['STRING', () => Buffer.from(text.replace(/[\u0100-\u{10ffff}]/gu, '?'), 'latin1')],
  ];
}
