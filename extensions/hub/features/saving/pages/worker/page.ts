import Slugger from 'github-slugger';
import type { Clip } from '#core/clips/clip.ts';
import { resolveAnchors } from '#core/pages/anchors.ts';
import { nameFootnotes } from '#core/pages/footnotes.ts';
import { pageOfText } from '#core/pages/from-text.ts';
import { demoteHeadings } from '#core/pages/headings.ts';
import { needsMarkup, plainText } from '#core/pages/plain-text.ts';
import { sourceUrl } from '#core/pages/provenance.ts';
import {
  fileList,
  fileReference,
  missingPictureNote,
  sectionOf,
  sectionText,
  sectionTitle,
} from '#core/pages/sections.ts';
import { type Element, element, findTags, type PageNode, replaceAll, text } from '#core/pages/tree.ts';
import type { PageContent, PageRequest } from '../jobs.ts';
import { type Attachments, createAttachments } from './attachments.ts';
import { readMarkup } from './markup.ts';
import { copiedPicture, isTrackingPixel, type ShownPicture } from './picture-content.ts';
import { gatherPictures } from './pictures.ts';

interface Part {
  clip: Clip;
  nodes: PageNode[];
}

export async function composeContent(request: PageRequest): Promise<PageContent> {
  const { clips, title, stem, format } = request;
  const attachments = createAttachments(
    (format === 'reader' ? ['.html', '.txt'] : ['.md']).map((extension) => stem + extension),
  );
  const parts = clips.map((clip) => ({ clip, nodes: nodesOf(clip, attachments) }));
  const pictures = await picturesOf(parts, request);
  const counts = { pictureCount: 0, missingPictures: 0 };

  for (const part of parts) {
    part.nodes = replaceAll(part.nodes, (node) => {
      if (!pictures.has(node)) return undefined;
      const picture = pictures.get(node);
      if (picture && part.clip.content.type !== 'picture' && isTrackingPixel(picture.bytes)) return [];
      const number = ++counts.pictureCount;
      if (!picture) counts.missingPictures++;
      const src = picture && fileReference(attachments.addPicture(picture, number));
      return [
        element('img', [], {
          ...node.properties,
          number,
          src,
          width: node.properties.width ?? picture?.width,
        }),
      ];
    });
  }

  const isCollection = parts.length > 1;
  const texts = parts.map((part) => (isCollection ? sectionText(part.clip, textOf(part)) : textOf(part)));
  const [slugger, noteNames] = [new Slugger(), new Set<string>()];
  const slugOf = (words: string): string => slugger.slug(words);
  slugOf(title);
  const content = parts.flatMap(({ clip, nodes }) => {
    const shown = replaceAll(nodes, (node) =>
      node.tagName === 'img' && !node.properties.src ? [missingPictureNote(node)] : undefined,
    );
    nameFootnotes(shown, noteNames);
    const headed = isCollection
      ? [sectionOf(clip, demoteHeadings(shown, sectionTitle(clip), 2))]
      : demoteHeadings(shown, title, 1);
    return resolveAnchors(headed, slugOf);
  });
  const body =
    format === 'reader'
      ? await (await import('./html.ts')).renderHtml(content)
      : (await import('./markdown.ts')).renderMarkdown([element('h1', [text(title)]), ...content]);
  const hasTable = findTags(content, 'table').length > 0;
  return { body, text: texts.join('\n\n'), ...counts, hasTable, attachments: attachments.list() };
}

function nodesOf({ content, source }: Clip, attachments: Attachments): PageNode[] {
  if (content.type === 'picture') return [element('p', [element('img', [], { alt: '' })])];
  if (content.type === 'files') return fileList(content.paths.map(attachments.addCopy));
  const nodes = content.html ? readMarkup(content.html, sourceUrl(source), content.text) : [];
  return nodes.length > 0 ? nodes : pageOfText(content);
}

async function picturesOf(
  parts: Part[],
  request: PageRequest,
): Promise<Map<Element, ShownPicture | undefined>> {
  const pictures = new Map<Element, ShownPicture | undefined>();
  const wanted: { node: Element; sources: string[]; pageHost: string }[] = [];
  for (const { clip, nodes } of parts) {
    const link = sourceUrl(clip.source);
    for (const node of findTags(nodes, 'img')) {
      if (clip.content.type === 'picture') pictures.set(node, await copiedPicture(clip.content.picture));
      else if (clip.content.type !== 'files')
        wanted.push({
          node,
          sources: node.properties.sources as string[],
          pageHost: link ? new URL(link).hostname : '',
        });
    }
  }
  const gathered = await gatherPictures(wanted, request.pictures);
  for (const [index, { node }] of wanted.entries()) pictures.set(node, gathered[index]);
  return pictures;
}

/**
 * Prefers the copy's own plain text, unless the page has pictures to mark, a listing that may have line
 * numbers, or something that the plain text garbles.
 */
function textOf({ clip: { content }, nodes }: Part): string {
  const isRebuilt =
    'html' in content && content.html && (findTags(nodes, 'img', 'pre').length > 0 || needsMarkup(nodes));
  return 'text' in content && !isRebuilt ? content.text : plainText(nodes);
}
