import { type Clip, textOf } from '#core/clips/clip.ts';
import { unknownSource } from '#core/clips/source.ts';
import { HubError, hasCode } from '#core/errors.ts';
import { expandSnippet, needsClipboard } from '#core/snippets.ts';
import { formatBytes } from '#core/text/measures.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { findEntry, recordUse, requireEntry } from '../../store/archive/entries.ts';
import { type EntryRow, hitOf } from '../../store/archive/rows.ts';
import { clipOf } from '../../store/archive/stored-content.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Capture } from '../capture/capture.ts';
import { classified } from '../capture/classify.ts';
import { reasonToKeepOut } from '../capture/text-rules.ts';

interface Dependencies {
  settings: SettingsStore;
  archive: Archive;
  desktop: Desktop;
  capture: Capture;
}

export type PastingHandlers = Pick<Handlers, `entry.${'copy' | 'paste' | 'edit' | 'join'}`>;

/** Putting entries back on the clipboard: as they are, edited or joined. */
export function pastingHandlers({ settings, archive, desktop, capture }: Dependencies): PastingHandlers {
  const { database } = archive;
  // The last snippet that was filled from the clipboard, so that using it twice does not put it inside itself.
  let filled: { text: string; clipboard: string } | undefined;

  async function clipboardText(): Promise<string> {
    const clip = await capture.latest().catch((error: unknown) => {
      if (!hasCode(error, 'clipboard_empty')) throw error;
    });
    const text = clip ? textOf(clip.content) : '';
    return text === filled?.text ? filled.clipboard : text;
  }

  async function expanded(template: string): Promise<string> {
    const clipboard = needsClipboard(template) ? await clipboardText() : undefined;
    const text = expandSnippet(template, Date.now(), clipboard ?? '');
    filled = clipboard === undefined ? undefined : { text, clipboard };
    return text;
  }

  /** A snippet must not carry a copy into history that was kept out of it, such as a key. */
  function isFilledFromOutsideHistory(text: string): boolean {
    const clipboard = text === filled?.text ? filled.clipboard : '';
    return clipboard !== '' && !archive.findInHistory({ type: 'text', text: clipboard });
  }

  async function clipToPut(row: EntryRow, plain: boolean): Promise<Clip> {
    const clip = await clipOf(archive, row, plain);
    if (row.name === null)
      return plain
        ? clip
        : { ...clip, content: { ...clip.content, appFormats: archive.appFormats.read(row.id) } };
    const text = await expanded(textOf(clip.content));
    return text === textOf(clip.content) ? clip : { ...clip, content: { type: 'text', text } };
  }

  async function deliver(clip: Clip, used: EntryRow[], paste: boolean): Promise<void> {
    // Text that is not an entry as it stands has not passed the privacy rules, and must not come back as a copy.
    await capture.put(clip, { skipHistory: used.length !== 1 || used[0]?.name !== null });
    try {
      if (paste) await desktop.pasteIntoPrevious();
    } finally {
      countUses(used);
    }
  }

  function countUses(rows: EntryRow[]): void {
    try {
      database.transaction('quick', () => {
        for (const row of rows.flatMap(({ id }) => findEntry(database, id) ?? []))
          recordUse(database, row, Date.now());
      });
    } catch {
      // The count only helps ranking, and pasting must work on a full disk.
    }
  }

  function refuseIfTooLarge(text: string): void {
    const limit = settings.values()['clipboard.maxBytes'];
    if (Buffer.byteLength(text) > limit)
      throw new HubError(
        'too_large',
        `The text is larger than ${formatBytes(limit)}, the limit for one copy.`,
      );
  }

  const put =
    (paste: boolean): Handlers['entry.copy'] =>
    async ({ id, plain }) => {
      const row = requireEntry(database, id);
      await deliver(await clipToPut(row, plain), [row], paste);
      return { id };
    };

  return {
    'entry.copy': put(false),
    'entry.paste': put(true),
    async 'entry.join'({ ids, separator, paste }) {
      const rows = ids.map((id) => requireEntry(database, id));
      const texts: string[] = [];
      for (const row of rows) texts.push(textOf((await clipToPut(row, true)).content));
      const text = texts.join(separator);
      refuseIfTooLarge(text);
      await deliver({ content: { type: 'text', text }, source: unknownSource, at: Date.now() }, rows, paste);
      return { ids };
    },
    async 'entry.edit'({ id, text: typed, next }) {
      const { source, name } = hitOf(requireEntry(database, id), '');
      const text = name === undefined ? typed : await expanded(typed);
      if (text.trim() === '') throw new HubError('invalid_input', 'The edited text is empty.');
      refuseIfTooLarge(text);
      const clip = classified({ content: { type: 'text', text }, source, at: Date.now() });
      const { 'history.enabled': isOn, 'privacy.paused': isPaused } = settings.values();
      const isKept =
        isOn && !isPaused && !isFilledFromOutsideHistory(text) && !reasonToKeepOut(settings, text, 'edited');
      // Adding a text that history has would replace that entry, and drop its markup.
      const row = isKept
        ? (archive.findInHistory(clip.content) ?? (await archive.recordCopy(clip)))
        : undefined;
      if (next !== 'keep') await deliver(clip, row ? [row] : [], next === 'paste');
      return { entry: row ? hitOf(row, '') : null };
    },
  };
}
