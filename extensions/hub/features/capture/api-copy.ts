import { isAbsolute } from 'node:path';
import type { Picture } from '#core/clips/clip.ts';
import { fileUriFromPath } from '#core/clips/file-uri.ts';
import type { Offer } from '#core/clips/offer.ts';
import { sniffPicture } from '#core/clips/picture.ts';
import { HubError } from '#core/errors.ts';
import type { ParsedParams } from '#core/protocol/methods.ts';
import { escapeHtml } from '#core/text/html.ts';

type Copy = ParsedParams<'clipboard.add'>;
type Fragment = Copy['fragments'][number];

interface Formats {
  uris?: string[];
  text?: string;
  html?: string;
  picture?: Picture;
}

/** Wraps the fragments of a `clipboard.add` call as a clipboard offer. */
export function offerOf({ fragments, title, url, app }: Copy): Offer {
  const { uris, text, html, picture } = formatsOf(fragments);
  const within =
    <Value>(value: Value, size: string | Uint8Array = '') =>
    async (limit: number): Promise<Value> => {
      if (Buffer.byteLength(size) > limit) throw new HubError('too_large', 'The copy is too large.');
      return value;
    };
  return {
    origin: { appNames: app ? [app] : [], windowTitle: title, url },
    concealed: false,
    revisesPrevious: false,
    readUris: within(uris, uris?.join('\n')),
    // A program that sends only spaces is told that it sent nothing.
    readText: within(text?.trim() ? text : undefined, text),
    readHtml: within(html, html),
    readPicture: within(picture, picture?.bytes),
    readEditorLanguage: async () => undefined,
  };
}

function formatsOf(fragments: Fragment[]): Formats {
  const paths = fragments.flatMap((fragment) => (fragment.type === 'file' ? fragment.path : []));
  if (!paths.every((path) => isAbsolute(path))) throw new HubError('bad_request', 'A path must be absolute.');
  if (paths.length === fragments.length) return { uris: paths.map((path) => fileUriFromPath(path)) };
  const [only] = fragments.length === 1 ? fragments : [];
  if (only?.type === 'picture') return { picture: pictureOf(only.base64) };
  if (only?.type === 'text') return { text: only.content, html: only.html };

  // Several fragments are joined into one piece of rich text, which is saved with its pictures.
  let pictures = 0;
  const parts = fragments.map((fragment) => {
    if (fragment.type === 'file')
      throw new HubError('bad_request', 'A copy holds files, or text and pictures. Send them apart.');
    if (fragment.type === 'text') {
      const paragraph = `<p>${escapeHtml(fragment.content).replace(/\r?\n/g, '<br>')}</p>`;
      return { text: fragment.content, html: fragment.html ?? paragraph };
    }
    const address = `data:${pictureOf(fragment.base64).mediaType};base64,${fragment.base64}`;
    return { text: `[image ${++pictures} placeholder]`, html: `<p><img src="${address}"></p>` };
  });
  const isRich = fragments.some((fragment) => fragment.type !== 'text' || fragment.html);
  return {
    text: parts.map(({ text }) => text).join('\n\n'),
    html: isRich ? parts.map(({ html }) => html).join('') : undefined,
  };
}

function pictureOf(base64: string): Picture {
  const bytes = Buffer.from(base64, 'base64');
  const mediaType = sniffPicture(bytes);
  if (!mediaType) throw new HubError('invalid_input', 'A picture must be PNG, JPEG, GIF, WebP, TIFF or BMP.');
  return { mediaType, bytes };
}
