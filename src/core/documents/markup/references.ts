// Links and embedded parts stand in a reader's text as short marks, which survive joining and trimming. Once a
// page's blocks are complete, the marks are replaced with what they refer to.
import { HubError } from '../../errors.ts';
import type { Block, Cell, Link, Page } from '../document.ts';
import { collapseWhitespace, tableBlock } from './blocks.ts';

/** A page whose text may still hold marks. */
export type DraftPage = Pick<Page, 'blocks' | 'name' | 'headers'>;

/** A document as a function for each page, so that a long one is never held whole. */
export type Draft = (() => DraftPage | Promise<DraftPage>)[];

/** A file, blocks that follow the mark, or text that replaces it. */
type Content = Uint8Array | Block[] | string;

export interface Embedded {
  /** `Text` is part of the document's own flow, and gets no label once it is read. */
  kind: 'Picture' | 'Chart' | 'Diagram' | 'Formula' | 'Object' | 'Attachment' | 'Text';
  /** Its name as a file. Content is given once for each `part`, however often it is shown. */
  part?: string;
  title?: string;
  /** Absent, or giving undefined, when the content is not in the document. */
  load?(): Promise<Content | undefined>;
}

export type ReadEmbeddedFile = (bytes: Uint8Array, embedded: Embedded) => Promise<Block[]>;

export interface References {
  link(text: string, url: string | undefined): string;
  embed(embedded: Embedded): string;
  /** Names something that was not read, such as `macros`. */
  skip(what: string): void;
  /** Reads what the blocks refer to. `unread` is everything that was skipped since the last call. */
  resolve(blocks: Block[], readFile: ReadEmbeddedFile): Promise<{ blocks: Block[]; unread: string[] }>;
}

// Unicode sets these two aside for a program's own use. Struck text has a stroke after each character.
const [opening, closing] = ['\ufdd0', '\ufdd1'];
const markPattern = /\ufdd0((?:\d|\u0336)+)\ufdd1\u0336?/g;
const linkEnd = `${opening}0${closing}`;
const scriptAddress = /^\s*(?:javascript|vbscript|data):/i;

export function createReferences(): References {
  const targets: (string | Embedded)[] = [''];
  const [given, failed, unread] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const mark = (target: string | Embedded): string => `${opening}${targets.push(target) - 1}${closing}`;

  async function open(embedded: Embedded, readFile: ReadEmbeddedFile): Promise<[string, Block[]]> {
    const { kind, part, load } = embedded;
    const title = collapseWhitespace(embedded.title ?? '');
    const label = (more = ''): string => `[${kind}${title && `: ${title}`}${more}]`;
    if (part && given.has(part)) return [label(failed.has(part) ? ', not read' : ''), []];
    if (part && kind !== 'Formula') given.add(part);
    try {
      const content = await load?.();
      if (content === undefined) throw new HubError('not_found', 'It is not stored in the document.');
      if (typeof content === 'string') return [content, []];
      const blocks = Array.isArray(content)
        ? await resolveBlocks(content, readFile)
        : await readFile(content, embedded);
      return [kind === 'Text' ? '' : label(), blocks];
    } catch (error) {
      const name = (kind === 'Picture' ? part?.split('/').at(-1) : title || part?.split('/').at(-1)) ?? '';
      unread.add(`${kind.toLowerCase()}${name && ` "${name}"`} (${reasonOf(error)})`);
      if (part) failed.add(part);
      return [label(', not read'), []];
    }
  }

  async function resolveText(
    marked: string,
    following: Block[],
    readFile: ReadEmbeddedFile,
  ): Promise<{ text: string; links?: Link[] }> {
    const links: Link[] = [];
    let [text, done] = ['', 0];
    for (const { 0: whole, 1: number = '', index } of marked.matchAll(markPattern)) {
      text += marked.slice(done, index);
      done = index + whole.length;
      const target = targets[Number(number.replaceAll('\u0336', ''))];
      const last = links.at(-1);
      if (typeof target === 'object') {
        const [label, blocks] = await open(target, readFile);
        const isSpaced = target.kind !== 'Formula' && label !== '';
        text += isSpaced && /\S$/.test(text.slice(-1)) ? ` ${label}` : label;
        if (isSpaced && /^[\p{L}\p{N}]/u.test(marked.slice(done, done + 2))) text += ' ';
        for (const block of blocks) following.push(block);
      } else if (target === '' && last) last.end = text.length;
      // One link often arrives in pieces, a piece for each change of style.
      else if (target && (last?.url !== target || text.slice(last.end).trim() !== ''))
        links.push({ start: text.length, end: text.length, url: target });
    }
    const whole = links.filter(({ start, end }) => end > start);
    return { text: text + marked.slice(done), ...(whole.length > 0 && { links: whole }) };
  }

  async function resolveBlocks(blocks: Block[], readFile: ReadEmbeddedFile): Promise<Block[]> {
    const resolved: Block[] = [];
    for (const block of blocks) {
      const following: Block[] = [];
      if (!block.text.includes(opening)) resolved.push(block);
      else if (block.cells) {
        const cells: Cell[] = [];
        for (const cell of block.cells)
          cells.push({ ...cell, ...(await resolveText(cell.text, following, readFile)) });
        resolved.push(tableBlock(cells));
      } else resolved.push({ ...block, ...(await resolveText(block.text, following, readFile)) });
      for (const each of following) resolved.push(each);
    }
    return resolved;
  }

  return {
    link: (text, url) =>
      url && !scriptAddress.test(url)
        ? text.replace(/\S(?:[^\n]*\S)?/g, (words) => mark(url.trim()) + words + linkEnd)
        : text,
    embed: mark,
    skip: (what) => void unread.add(what),
    async resolve(draft, readFile) {
      const blocks = await resolveBlocks(draft, readFile);
      const names = [...unread];
      unread.clear();
      return { blocks, unread: names };
    },
  };
}

/** The `load` of a part that is there, in a form that nothing reads. */
export async function unsupported(): Promise<never> {
  throw new HubError('unsupported', 'Its format is not supported.');
}

const reasons: Partial<Record<HubError['code'], string>> = {
  not_found: 'not in the file',
  unsupported: 'unsupported format',
  encrypted: 'encrypted',
  too_large: 'past a limit',
  timed_out: 'out of time',
};

function reasonOf(error: unknown): string {
  return (error instanceof HubError && reasons[error.code]) || 'damaged';
}
