import type { Block } from '../../document.ts';
import { listLabel } from '../../list-labels.ts';
import { collapseWhitespace } from '../blocks.ts';
import { joinLines, labelled, pageMargin, paragraphBlock } from '../paragraphs.ts';
import { type Draft, type References, unsupported } from '../references.ts';
import { fieldAddress, joinRuns, type Run, textInFont } from '../runs.ts';
import { createFonts } from './fonts.ts';
import { applyControl, characters, type Format } from './format.ts';
import { equationText, fieldValue, pictureOf } from './objects.ts';
import { controlIn, type Group, groupsIn, isGroup, ownText, parseRtf } from './parser.ts';
import { createTableBuilder, type TableBuilder } from './table.ts';

/** One flow of text: the body, a note, a page header or a text box. */
interface Story {
  blocks: Block[];
  table: TableBuilder;
  /** The paragraph so far, its list marker, and the text boxes that are anchored in it. */
  runs: (Run & { fontName?: string })[];
  marker?: string;
  boxes: Block[];
}

// Tables of settings, index entries, and the stand-ins for what older readers do not know.
const withoutText =
  /^(?:fonttbl|colortbl|stylesheet|info|listtable|listoverridetable|revtbl|pn|xe|tc|nonshppict|shprslt|nonesttables|a?ftn(?:sepc?|cn)|sn)$/;
const withText = /^(?:shppict|shpinst|shptxt|ud|do|dptxbxtext)$/;

/** `source` has one character for each byte. */
export function rtfDraft(source: string, references: References): Draft {
  const { root, isCutShort } = parseRtf(source);
  if (isCutShort) references.skip('the end of the file (cut short)');
  const fonts = createFonts(root);
  const styles = (groupsIn(root, 'stylesheet')[0]?.items ?? [])
    .filter(isGroup)
    .filter(({ isOptional }) => !isOptional);
  const styleNames = new Map(
    styles.map((style) => [controlIn(style, 's')?.value, ownText(style).replace(';', '').trim()]),
  );
  const [headers, footers, footnotes, endnotes, comments]: [
    Block[][],
    Block[][],
    Block[][],
    Block[][],
    Block[][],
  ] = [[], [], [], [], []];
  let author = '';

  const newStory = (): Story => ({ blocks: [], table: createTableBuilder(), runs: [], boxes: [] });

  function storyBlocks(group: Group, { fallbackLength }: Format): Block[] {
    const story = newStory();
    const last = read(group, { fallbackLength }, story);
    if (story.runs.length + story.boxes.length > 0) endParagraph(story, last);
    return joinLines([...story.blocks, ...story.table.finish()]);
  }

  function plainText(group: Group | undefined, { fallbackLength, font }: Format): string {
    const story = newStory();
    if (group) read(group, { fallbackLength, font }, story);
    return story.runs.map(({ text }) => text).join('');
  }

  function endParagraph(story: Story, format: Format, isInTable = format.isInTable): void {
    const block = paragraphBlock({
      ...format,
      text: joinRuns(story.runs, references),
      styleName: styleNames.get(format.style),
      marker: story.marker ?? (format.isListed ? '-' : undefined),
      fonts: story.runs.map(({ fontName = '' }) => fontName),
    });
    const blocks = [block, ...story.boxes];
    if (isInTable || story.table.isInRow()) story.table.add(blocks);
    else for (const each of [...story.table.finish(), ...blocks]) story.blocks.push(each);
    Object.assign(story, { runs: [], boxes: [], marker: undefined });
  }

  function readInner(group: Group, format: Format, story: Story): void {
    const { destination: name } = group;
    const textOf = (inner: Group | undefined): string => plainText(inner, format);
    const put = (text: string): void => void story.runs.push({ text });
    const note = (list: Block[][], mark: string, by?: string): void => {
      put(mark);
      list.push(labelled(mark, storyBlocks(group, format), by));
    };
    if (name === 'listtext' || name === 'pntext') {
      const marker = collapseWhitespace(textOf(group));
      story.marker = /^(?:o|[^\p{L}\p{N}])$/u.test(marker) ? '-' : marker;
    } else if (/^(?:header|footer)[lrf]?$/.test(name))
      (name.startsWith('h') ? headers : footers).push(storyBlocks(group, format));
    else if (name === 'atnauthor') author = textOf(group);
    else if (name === 'annotation') note(comments, `[comment ${comments.length + 1}]`, author);
    else if (/^(?:footnote|pict|object|mmath|field)$/.test(name) && (format.isHidden || format.isDeleted))
      return;
    else if (name === 'footnote' && controlIn(group, 'ftnalt'))
      note(endnotes, `[${listLabel(endnotes.length + 1, 'i')}]`);
    else if (name === 'footnote') note(footnotes, `[${footnotes.length + 1}]`);
    else if (name === 'pict') put(references.embed(pictureOf(group, textOf)));
    else if (name === 'object')
      put(
        references.embed({
          kind: 'Object',
          title: textOf(groupsIn(group, 'objclass')[0]),
          load: unsupported,
        }),
      );
    else if (name === 'NeXTGraphic') put(references.embed({ kind: 'Picture' }));
    else if (name === 'mmath') put(equationText(group, textOf));
    else if (name === 'shptxt' || name === 'dptxbxtext')
      story.boxes = [...story.boxes, ...storyBlocks(group, format)];
    else if (name === 'sp')
      for (const picture of groupsIn(group, 'pict').slice(0, 1)) readInner(picture, format, story);
    else if (name === 'upr') for (const unicode of groupsIn(group, 'ud')) read(unicode, format, story);
    else if (name === 'field') {
      const instruction = textOf(groupsIn(group, 'fldinst')[0]);
      const value = fieldValue(group, instruction, textOf);
      if (value !== undefined) put(value);
      else read(group, { ...format, url: fieldAddress(instruction) ?? format.url }, story);
    } else if (withText.test(name) || !(group.isOptional || name === 'fldinst' || withoutText.test(name)))
      read(group, format, story);
  }

  /** Returns the formatting at the group's end. */
  function read({ items }: Group, outer: Format, story: Story): Format {
    const format = { ...outer };
    const isShown = (): boolean => !format.isHidden && !format.isDeleted;
    const write = (text: string): void => {
      const { position, isStruck, url, font } = format;
      if (text && isShown()) story.runs.push({ text, position, isStruck, url, fontName: fonts.nameOf(font) });
    };
    let toSkip = 0;
    for (const item of items) {
      const skipped = toSkip;
      toSkip = 0;
      if (typeof item === 'string') write(fonts.decode(item.slice(skipped), format.font));
      else if (isGroup(item)) readInner(item, format, story);
      else if (item.word === 'u') {
        write(textInFont(String.fromCharCode(item.value ?? 0), fonts.nameOf(format.font)));
        toSkip = format.fallbackLength;
      } else if (/^(?:par|sect|page|nestcell)$/.test(item.word)) {
        if (isShown()) endParagraph(story, format);
      } else if (item.word === 'cell') {
        endParagraph(story, format, true);
        story.table.endCell();
      } else if (item.word === 'row') story.table.endRow();
      else {
        write(characters.get(item.word) ?? '');
        applyControl(format, item);
        story.table.describe(item);
      }
    }
    return format;
  }

  const body = storyBlocks(root, { fallbackLength: 1 });
  const margins = [pageMargin('header', headers.flat()), pageMargin('footer', footers.flat())];
  const blocks = [body, ...margins, ...footnotes, ...endnotes, ...comments].flat();
  return [() => ({ blocks })];
}
