import { baseName, type Content } from '#core/clips/clip.ts';
import { sniffPicture } from '#core/clips/picture.ts';
import { describeSource } from '#core/clips/source.ts';
import { HubError } from '#core/errors.ts';
import { decodePage } from '#core/pages/encoding.ts';
import { decodeAs, looksBinary } from '#core/text/encoding.ts';
import { oneLine, sliceWhole } from '#core/text/excerpt.ts';
import { guessCodePage } from '../../base/fs/text-file.ts';
import { type Download, download, webUrl } from '../saving/pages/worker/download.ts';
import { isAvif, isSvg, shownPicture } from '../saving/pages/worker/picture-content.ts';
import type { FetchedClip } from './worker-client.ts';

const maxBytes = 16 * 1024 * 1024;
const maxTitleLength = 500;
const accept = 'text/html,application/xhtml+xml,text/plain;q=0.9,image/*;q=0.8,*/*;q=0.5';
const textType = /^(?:text\/|application\/(?:[\w.-]+\+)?(?:json|xml|javascript|yaml|toml)\b)/i;

export async function fetchClip(
  address: string,
  timeoutSeconds: number,
  wholePage = false,
): Promise<FetchedClip> {
  // The user chose this host, so it may be private. A redirect to any other private host is refused.
  const pageHost = webUrl(address.trim()).hostname;
  const deadline = AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000));
  const fetched = await download(address.trim(), { pageHost, accept, maxBytes, deadline });
  const { title = fileNameOf(fetched.url), ...found } = await contentOf(fetched, wholePage);
  const source = describeSource({ appNames: ['SmrtSearch'], url: fetched.url.href });
  const name = sliceWhole(oneLine(title), 0, maxTitleLength) || source.name;
  return { ...found, source: { ...source, name }, at: Date.now() };
}

async function contentOf(
  { bytes, contentType, url }: Download,
  wholePage: boolean,
): Promise<Omit<FetchedClip, 'source' | 'at'> & { title?: string }> {
  const picture = await pictureOf(bytes);
  if (picture) return { content: picture };
  const isUnlabelled = contentType === '' || /octet-stream/i.test(contentType);
  const isHtml = isUnlabelled
    ? /^\W*<(?:!doctype html|html|head|body)/i.test(bytes.toString('utf8', 0, 1024))
    : /^(?:text\/html|application\/xhtml)/i.test(contentType);
  const isText =
    isHtml || textType.test(contentType) || (isUnlabelled && !bytes.subarray(0, 5).includes('%PDF'));
  const text = isText
    ? (decodePage(bytes, contentType, isHtml) ?? decodeAs(guessCodePage(bytes), bytes) ?? bytes.toString())
    : undefined;
  if (text === undefined || looksBinary(text))
    throw new HubError(
      'unsupported',
      'The address leads to a file that is not a page, a picture or text. Download it with a browser.',
    );
  const result = isHtml
    ? (await import('./article/article.ts')).articleOf(text, url.href, wholePage)
    : { content: { type: 'text' as const, text } };
  if (/\S/.test(result.content.text)) return result;
  throw new HubError(
    'unsupported',
    'The page is empty, or shows its text only by script. Open it in a browser and copy it.',
  );
}

async function pictureOf(bytes: Buffer): Promise<Content | undefined> {
  const mediaType = sniffPicture(bytes);
  if (mediaType) return { type: 'picture', picture: { mediaType, bytes } };
  const png = isSvg(bytes)
    ? (await shownPicture(bytes))?.bytes
    : isAvif(bytes) &&
      (await (
        await import('sharp')
      )
        .default(bytes)
        .png()
        .toBuffer()
        .catch(() => undefined));
  return png ? { type: 'picture', picture: { mediaType: 'image/png', bytes: png } } : undefined;
}

function fileNameOf({ pathname }: URL): string {
  const name = pathname === '/' ? '' : baseName(pathname);
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
