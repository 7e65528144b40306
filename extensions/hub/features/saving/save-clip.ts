import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, sep } from 'node:path';
import type { Clip } from '#core/clips/clip.ts';
import { HubError } from '#core/errors.ts';
import { mayNeedMarkup } from '#core/pages/prechecks.ts';
import type { Saved } from '#core/protocol/methods/saving.ts';
import type { SaveOptions } from '#core/saving/options.ts';
import { plural } from '#core/text/measures.ts';
import type { NotifyUser } from '../../base/feature.ts';
import type { CallContext } from '../../base/handlers.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { filesOf } from '../../store/archive/rows.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import { findDuplicateSave } from './duplicate.ts';
import type { PlanInputs, Planned } from './planner.ts';
import type { Saver } from './saver.ts';

interface Dependencies {
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
  saver: Saver;
  notifyUser: NotifyUser;
}

export interface SaveOutcome {
  saved: Saved;
  /** Tells the user the result of the save. */
  announce(): void;
}

export type SaveClip = (
  clip: Clip,
  options: SaveOptions,
  context: CallContext,
  plan: (inputs: PlanInputs) => Promise<Planned>,
) => Promise<SaveOutcome>;

/** Returns a function that plans a save for the active space and writes it, unless an identical save exists. */
export function createSaveClip({ spaces, settings, archive, saver, notifyUser }: Dependencies): SaveClip {
  return async (clip, options, context, makePlan) => {
    // A save to a folder outside the space does not need the space's own folder.
    const space =
      (isAbsolute(options.folder ?? '') && spaces.list().find(({ active }) => active)) ||
      spaces.requireActive();
    const planned = await makePlan({
      options,
      defaultFormat: space.format,
      settings: settings.values(),
      signal: context.signal,
    });
    const { plan, text, missingPictures = 0 } = planned;
    if (plan.root) await requireFolder(plan.root);
    const [first] = plan.files;
    const extension =
      first && 'contents' in first
        ? (/\.\w+$/.exec(first.contents('')[0]?.name ?? '')?.[0] ?? '')
        : (first?.extension ?? '');
    const findDuplicate = async (): Promise<Saved | undefined> => {
      const duplicate = await findDuplicateSave(archive.database, clip, {
        ...plan,
        root: plan.root ?? space.root,
        extension,
        isFolder: first !== undefined && 'contents' in first,
        options,
        text: 'html' in clip.content && mayNeedMarkup(clip.content.html ?? '') ? text : undefined,
      });
      return (
        duplicate && { id: duplicate.id, files: filesOf(duplicate).map(({ path }) => path), duplicate: true }
      );
    };
    const saved = await saver.save(clip, plan, context, { space, text, findDuplicate });

    const name = saved.files[0]?.split(sep).at(-1) ?? '';
    const what = plan.files.length > 1 ? plural(saved.files.length, 'file') : name;
    const gaps =
      missingPictures > 0 && !saved.duplicate
        ? `, without ${plural(missingPictures, 'picture')} that could not be had`
        : '';
    const title = saved.duplicate ? 'Already saved' : plan.root ? 'Saved' : `Saved to ${space.name}`;
    return { saved, announce: () => notifyUser({ level: 'info', title, message: what + gaps }) };
  };
}

/** Only a new folder within an existing one at home is made. Elsewhere it may be a disk that is not mounted. */
async function requireFolder(path: string): Promise<void> {
  if (existsSync(path)) return;
  if (!join(path, sep).startsWith(join(homedir(), sep)) || !existsSync(dirname(path)))
    throw new HubError('space_unavailable', 'That folder does not exist. Make it, or mount its disk.');
  await mkdir(path, { recursive: true });
}
