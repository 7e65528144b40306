import PostalMime, { type Address, type Attachment, type Email } from 'postal-mime';
import { HubError } from '../../errors.ts';
import type { Block } from '../document.ts';
import { markupBlock } from './blocks.ts';
import { htmlPartBlocks, type MarkupDecoder } from './html-parts.ts';
import { unescaped } from './package.ts';
import { textDraft } from './plain-text.ts';
import type { Draft, References } from './references.ts';

// A forwarded message is read like any other attachment, with its own headers.
const options = { forceRfc822Attachments: true, maxNestingDepth: 100, maxPartCount: 1000 };
const signature = /^application\/(?:x-)?(?:pkcs7|pgp)-signature$/;

/** One page: the message and then its attachments, with its headers beside them. */
export async function mailDraft(
  bytes: Uint8Array,
  references: References,
  decode: MarkupDecoder,
): Promise<Draft> {
  const mail = await parse(bytes, decode);
  const header = (name: string): string | undefined => mail.headers.find(({ key }) => key === name)?.value;
  if (/^multipart\/encrypted|pkcs7-mime.*enveloped/is.test(header('content-type') ?? ''))
    throw new HubError(
      'encrypted',
      'The message is encrypted. Save a decrypted copy from your mail program.',
    );

  const shown = new Set<Attachment>();
  const pictureAt = (address: string): { part: string; load(): Promise<Uint8Array> } | undefined => {
    const picture = mail.attachments.find(
      ({ contentId }) => `cid:${contentId?.replace(/^<|>$/g, '')}` === unescaped(address),
    );
    if (picture) shown.add(picture);
    return picture && { part: `${address}/${picture.filename ?? ''}`, load: async () => contentOf(picture) };
  };
  const body: Block[][] = mail.html
    ? [htmlPartBlocks(decode.html(mail.html), { references, pictureAt })]
    : [];
  if (!body[0]?.length) for (const page of textDraft(mail.text ?? '')) body.push((await page()).blocks);
  const attachments = mail.attachments
    .filter((attachment) => !shown.has(attachment) && !signature.test(attachment.mimeType))
    .map((attachment, at) => {
      const name = attachment.filename ?? (attachment.mimeType === 'message/rfc822' ? 'message.eml' : '');
      const load = async (): Promise<Uint8Array> => contentOf(attachment);
      return markupBlock(
        'paragraph',
        references.embed({
          kind: 'Attachment',
          title: name || attachment.mimeType,
          part: `${at}/${name}`,
          load,
        }),
      );
    });
  const headers = Object.entries({
    From: mail.from && addressText(mail.from),
    To: mail.to?.map(addressText).join(', '),
    Cc: mail.cc?.map(addressText).join(', '),
    Bcc: mail.bcc?.map(addressText).join(', '),
    Date: header('date'),
    Subject: mail.subject,
  }).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return [() => ({ headers: Object.fromEntries(headers), blocks: [...body.flat(), ...attachments] })];
}

async function parse(bytes: Uint8Array, decode: MarkupDecoder): Promise<Email> {
  try {
    const mail = await PostalMime.parse(bytes, options);
    // Old programs and editors write a legacy code page without saying so.
    const isGarbled = [mail.subject, mail.text, mail.html].some((text) => text?.includes('\ufffd'));
    return isGarbled ? await PostalMime.parse(decode.text(bytes), options) : mail;
  } catch (cause) {
    if (!String((cause as { code?: string }).code).startsWith('EMAX')) throw cause;
    throw new HubError(
      'too_large',
      'The message has over 1,000 parts, 100 levels of them, or 2 MiB of headers.',
    );
  }
}

function contentOf({ content }: Attachment): Uint8Array {
  return new Uint8Array(content as ArrayBuffer);
}

function addressText({ name, address, group }: Address): string {
  if (group) return `${name}: ${group.map(addressText).join(', ')}`;
  return name && address ? `${name} <${address}>` : name || address;
}
