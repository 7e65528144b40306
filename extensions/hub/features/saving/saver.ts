import { baseName, type Clip } from '#core/clips/clip.ts';
import type { SavedFile } from '#core/entries.ts';
import type { Saved } from '#core/protocol/methods/saving.ts';
import type { Space } from '#core/protocol/state.ts';
import type { SavePlan } from '#core/saving/plan.ts';
import { createQueue } from '../../base/async/queue.ts';
import { readForIndex } from '../../base/fs/file-info.ts';
import type { CallContext } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { describeClip } from '../../store/archive/archive.ts';
import type { NewEntry } from '../../store/archive/entries.ts';
import { filesOf } from '../../store/archive/rows.ts';
import { logEncounter } from '../../store/ledger/encounter-log.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import { recordRepeat } from './repeats.ts';
import { writeIntoSpace } from './space-writer.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
}

export interface SaveDetails {
  /** The space that the save was planned for. The default is the active space. */
  space?: Space;
  /** The text to index for search, instead of the clip's text. */
  text?: string;
  /**
   * Looks for an identical save. It runs inside the save queue, so that two quick key presses make one file.
   */
  findDuplicate?(): Promise<Saved | undefined>;
}

export interface Saver {
  /** Resolves once the files and the archive's record are on disk. */
  save(clip: Clip, plan: SavePlan, context: CallContext, details?: SaveDetails): Promise<Saved>;
  drained(): Promise<unknown>;
}

export function createSaver({ spaces, archive, settings, paths }: Dependencies): Saver {
  const queue = createQueue();

  /** Indexes copied files by their names and their text. */
  async function describeCopies(files: SavedFile[]): Promise<Partial<NewEntry>> {
    let budget = settings.values()['clipboard.maxBytes'];
    const texts: string[] = [];
    for (const { path } of files) {
      const { text, pictureType } = await readForIndex(path, budget);
      if (files.length === 1)
        return pictureType
          ? { type: 'picture', pictureType, text, files: files.map((file) => ({ ...file, copied: true })) }
          : { text };
      budget -= text.length;
      texts.push([baseName(path), text].filter(Boolean).join('\n'));
    }
    return { text: texts.join('\n\n') };
  }

  return {
    drained: queue.drained,
    save: (clip, plan, context, { space: planned, text, findDuplicate } = {}) =>
      queue.run(async () => {
        const started = performance.now();
        const duplicate = await findDuplicate?.();
        if (duplicate && (await recordRepeat({ archive, paths }, duplicate.id, clip.source, context)))
          return duplicate;
        const space = planned ?? spaces.requireActive();
        const recordFiles = async (written: SavedFile[]): Promise<ReturnType<typeof archive.recordSave>> =>
          archive.recordSave({
            ...describeClip(clip),
            files: written,
            ...(clip.content.type === 'files' && (await describeCopies(written))),
            ...(text !== undefined && { text }),
            at: Date.now(),
            title: plan.title,
            space: space.name,
          });
        const { row, record } = await archive.journal.track((trackPath) =>
          writeIntoSpace(plan.root ?? space.root, plan, trackPath, recordFiles),
        );
        const files = filesOf(row);
        const about = { type: row.type, sourceType: clip.source.type, files: files.length };
        await logEncounter({ archive, paths }, record, context, {
          ...about,
          spaceId: space.id,
          copiedAt: new Date(clip.at).toISOString(),
        });
        context.log.info('save.completed', {
          id: row.id,
          ...about,
          ms: Math.round(performance.now() - started),
        });
        void archive.backup.update();
        return { id: row.id, files: files.map(({ path }) => path) };
      }),
  };
}
