import { dirname, join } from 'node:path';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Content } from '#core/clips/clip.ts';
import { fold } from '#core/search/fold.ts';
import { sliceWhole } from '#core/text/excerpt.ts';
import { type ContentFolder, contentFolder } from '../../base/encryption/content-folder.ts';
import type { Keys } from '../../base/encryption/key.ts';
import { encodeLongText, type LongTextFile, openLongText } from './long-text-file.ts';

// SQLite blocks the hub while it writes, and would hold a text three times: as it is, folded, and in the backup.
// So a long copy in history is a compressed file named by its identity, and its entry has only the start.

/** A long copy that is on disk under a temporary name. */
export interface StagedText {
  /** The fields that its entry gets in place of the whole text and markup. */
  fields: { text: string; html: undefined; hasHtml: boolean; longBytes: number };
  /** Call it in the same turn of the event loop as the entry's transaction, or the file could pass for unused. */
  commit(identity: string): void;
  /** Does nothing after `commit`. */
  discard(): void;
}

export interface LongTexts {
  /** Resolves to undefined for a copy that belongs in the database. */
  stage(content: Content): Promise<StagedText | undefined>;
  /** Returns undefined if the file is missing or damaged. */
  read(identity: string, longBytes: number): { text: string; html: string | null } | undefined;
  holds(identity: string, term: string, signal?: AbortSignal): Promise<boolean>;
  /** The stretch of the text in which `holds` found the term, or else its first part. */
  stretchNear(
    identity: string,
    term: string,
  ): { text: string; isFirst: boolean; isLast: boolean } | undefined;
  files: ContentFolder;
  remove(identity: string): void;
  identities(): string[];
}

const longFrom = { text: 32 * 1024, html: 256 * 1024 };
const startLength = 4096;
const maxRemembered = 20_000;

function isLong(content: Content): boolean {
  return (
    'text' in content && (content.text.length > longFrom.text || (content.html?.length ?? 0) > longFrom.html)
  );
}

/** The files are beside the archive's folder, not in it, so that they survive the loss of that folder. */
export function openLongTexts(archiveFolder: string, keys: Keys): LongTexts {
  const files = contentFolder(join(dirname(archiveFolder), 'history-texts'), keys, { hidesNames: true });
  /** The number of the first part that holds a term, or -1. Each letter typed into the search asks again. */
  const found = new Map<string, number>();
  files.removeDrafts();

  function reading<Value>(identity: string, task: (file: LongTextFile) => Value): Value | undefined {
    let file: LongTextFile | undefined;
    try {
      file = openLongText(files.open(identity));
      return task(file);
    } catch {
      return undefined;
    } finally {
      file?.close();
    }
  }

  async function firstPartWith(identity: string, term: string, signal?: AbortSignal): Promise<number> {
    const file = openLongText(files.open(identity));
    try {
      let before = '';
      for (const [number, read] of file.parts('text').entries()) {
        await yieldToEventLoop(undefined, { signal });
        const part = read();
        if (fold(before + part).includes(term)) return number;
        before = part.slice(-overlapFor(term));
      }
      return -1;
    } finally {
      file.close();
    }
  }

  return {
    files,
    identities: files.names,
    remove(identity) {
      if (files.sizeOf(identity) === undefined) return;
      files.remove(identity);
      found.clear();
    },
    async stage(content) {
      if (!('text' in content) || !isLong(content)) return undefined;
      const { text, html = '' } = content;
      return {
        ...(await files.stage(await encodeLongText(content))),
        fields: {
          text: text.length > longFrom.text ? sliceWhole(text, 0, startLength) : text,
          html: undefined,
          hasHtml: html !== '',
          longBytes: Buffer.byteLength(text) + Buffer.byteLength(html),
        },
      };
    },
    read: (identity, longBytes) =>
      reading(identity, (file) => {
        const [text = '', html = ''] = (['text', 'html'] as const).map((kind) =>
          file
            .parts(kind)
            .map((read) => read())
            .join(''),
        );
        return Buffer.byteLength(text) + Buffer.byteLength(html) === longBytes
          ? { text, html: html || null }
          : undefined;
      }),
    async holds(identity, term, signal) {
      const key = `${identity} ${term}`;
      if (!found.has(key) && !reading(identity, (file) => file.mayHold(term))) return false;
      const number = found.get(key) ?? (await firstPartWith(identity, term, signal).catch(() => -1));
      signal?.throwIfAborted();
      if (found.size >= maxRemembered) found.clear();
      found.set(key, number);
      return number >= 0;
    },
    stretchNear: (identity, term) =>
      reading(identity, (file) => {
        const parts = file.parts('text');
        const number = Math.max(0, found.get(`${identity} ${term}`) ?? 0);
        const before = parts[number - 1]?.().slice(-overlapFor(term)) ?? '';
        return {
          text: before + parts[number]?.(),
          isFirst: number === 0,
          isLast: number === parts.length - 1,
        };
      }),
  };
}

/** How much of one part a match may take before it runs into the next. Folding can shorten a text. */
function overlapFor(term: string): number {
  return term.length * 3 + 64;
}
